-- Models and motions are named by a digest of their content, so the runs of a sweep share them.
create table store.model (
    model_id varchar primary key,
    building varchar not null,
    file_name varchar not null,
    building_file varchar not null,
    rigid_zones varchar not null check (rigid_zones in ('face', 'quarter-depth')),
    has_strength_loss boolean not null,
    period_s double not null check (period_s > 0)
);

create table store.model_assumption (
    model_id varchar not null references store.model (model_id),
    model_key varchar not null,
    assumption varchar not null,
    assumption_ja varchar not null,
    primary key (model_id, model_key)
);

create table store.model_member (
    model_id varchar not null references store.model (model_id),
    member_number integer not null,
    member varchar not null,
    member_type varchar not null,
    plane varchar not null,
    floor integer not null,
    dwelling varchar,
    fails_in_shear_first boolean not null,
    start_x_m double not null,
    start_z_m double not null,
    end_x_m double not null,
    end_z_m double not null,
    primary key (model_id, member_number)
);

create table store.model_panel (
    model_id varchar not null,
    member_number integer not null,
    wall_type varchar not null check (wall_type in ('wing_wall', 'spandrel', 'mullion')),
    floor integer not null,
    bay integer not null,
    dwelling varchar not null,
    area_m2 double not null check (area_m2 > 0),
    primary key (model_id, member_number, floor, dwelling),
    foreign key (model_id, member_number) references store.model_member (model_id, member_number)
);

create table store.motion (
    motion_id varchar primary key,
    motion varchar not null,
    basis store.basis not null
);

-- No view shows the waveform: JMA and NIED forbid passing theirs on.
create table store.motion_shock (
    motion_id varchar not null references store.motion (motion_id),
    shock integer not null check (shock >= 1),
    source varchar not null,
    component varchar not null,
    dt_s double not null check (dt_s > 0),
    acceleration_gal double[] not null,
    primary key (motion_id, shock)
);

create table store.run (
    run_id integer primary key,
    model_id varchar not null references store.model (model_id),
    motion_id varchar not null references store.motion (motion_id),
    event varchar not null,
    motion_scale double not null check (motion_scale > 0),
    damping double not null check (damping >= 0 and damping < 1),
    damping_type varchar not null check (damping_type in ('initial', 'tangent')),
    has_p_delta boolean not null,
    dt_s double not null check (dt_s > 0),
    code_version varchar not null,
    status varchar not null check (status in ('completed', 'collapsed', 'not_converged')),
    end_time_s double not null,
    failed_member_number integer,
    energy_error double,
    created_at_utc timestamp not null,
    unique (
        model_id, motion_id, event, motion_scale, damping, damping_type, has_p_delta, dt_s,
        code_version
    ),
    check ((status = 'completed') = (failed_member_number is null))
);

create table store.run_member (
    run_id integer not null references store.run (run_id),
    member_number integer not null,
    peak_drift_rad double not null check (peak_drift_rad >= 0),
    -- 0 elastic, 1 cracked, 2 at strength, 3 losing strength
    start_stage tinyint not null check (start_stage between 0 and 3),
    end_stage tinyint not null check (end_stage between 0 and 3),
    shear_stage tinyint not null check (shear_stage between 0 and 3),
    axial_stage tinyint not null check (axial_stage between 0 and 3),
    primary key (run_id, member_number)
);

create table store.run_floor (
    run_id integer not null references store.run (run_id),
    floor integer not null check (floor >= 1),
    peak_drift_rad double not null check (peak_drift_rad >= 0),
    residual_drift_rad double not null,
    peak_shear_kn double not null,
    peak_acceleration_gal double not null,
    primary key (run_id, floor)
);

create table store.run_adoption (
    adoption integer primary key,
    run_id integer not null references store.run (run_id),
    adopted_at_utc timestamp not null
);
