-- A model with no row here is of the building itself.
create table store.model_variant (
    model_id varchar primary key references store.model (model_id),
    variant varchar not null
);

-- One building file, evaluated. The latest for a building and direction holds.
create table store.evaluation (
    evaluation_id integer primary key,
    building varchar not null,
    direction varchar not null check (direction in ('X', 'Y')),
    file_name varchar not null,
    building_file varchar not null,
    checks varchar not null,
    code_version varchar not null,
    created_at_utc timestamp not null
);

create table store.evaluated_model (
    model_number integer primary key,
    evaluation_id integer not null references store.evaluation (evaluation_id),
    model varchar not null,
    is_variant boolean not null,
    basis store.basis not null
);

create table store.evaluated_assumption (
    model_number integer not null references store.evaluated_model (model_number),
    model_key varchar not null,
    assumption varchar not null,
    assumption_ja varchar not null
);

create table store.evaluated_floor (
    model_number integer not null references store.evaluated_model (model_number),
    method varchar not null,
    floor integer not null,
    is_index double not null,
    iso_index double not null,
    is_adequate boolean not null,
    e0_index double not null,
    sd_index double not null,
    t_index double not null,
    f_index double not null,
    ctu_sd_index double not null,
    least_ctu_sd_index double not null,
    primary key (model_number, method, floor)
);

create table store.evaluated_member (
    model_number integer not null references store.evaluated_model (model_number),
    method varchar not null,
    floor integer not null,
    member varchar not null,
    member_class varchar not null,
    strength_kn double not null,
    c_index double not null,
    f_index double not null,
    is_second_class boolean not null
);

create table store.evaluated_curve (
    model_number integer not null references store.evaluated_model (model_number),
    method varchar not null,
    floor integer not null,
    f_index double not null,
    ct_index double not null
);

create table store.evaluated_step (
    model_number integer not null references store.evaluated_model (model_number),
    step integer not null,
    method varchar not null,
    floor integer,
    subject varchar not null,
    symbol varchar not null,
    formula varchar not null,
    amount double not null,
    unit varchar not null
);

create table store.evaluated_capacity (
    model_number integer not null references store.evaluated_model (model_number),
    floor integer not null,
    ai_factor double not null,
    ds_factor double not null,
    fes_factor double not null,
    qud_kn double not null,
    qun_kn double not null check (qun_kn > 0),
    qu_kn double not null,
    drift_rad double not null,
    failed_member varchar,
    primary key (model_number, floor)
);

create table store.evaluated_plane (
    model_number integer not null references store.evaluated_model (model_number),
    stage varchar not null,
    floor integer not null,
    plane varchar not null,
    position_m double,
    shear_kn double not null,
    slab_shear_kn double
);

create table store.evaluated_brittle_storey (
    model_number integer not null references store.evaluated_model (model_number),
    plane varchar not null,
    floor integer not null,
    brittle_count integer not null,
    before_500_kn double not null,
    before_250_kn double not null,
    after_kn double not null,
    passed_load_kn double not null,
    overturning_kn double not null,
    tension_kn double not null,
    after_with_tension_kn double not null,
    is_load_carried boolean not null
);

create table store.evaluated_anchor (
    model_number integer not null references store.evaluated_model (model_number),
    plane varchar not null,
    floor integer not null,
    opening integer not null,
    wall_end varchar not null check (wall_end in ('foot', 'head')),
    embedment_mm double not null,
    yield_kn double not null,
    cone_kn double not null,
    bond_kn double not null
);
