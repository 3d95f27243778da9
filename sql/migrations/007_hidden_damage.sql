-- One pile file, checked. The latest for its first building and its event holds.
create table store.pile_analysis (
    analysis_id integer primary key,
    building varchar not null,
    event varchar not null,
    file_name varchar not null,
    pile_file varchar not null,
    motion_id varchar references store.motion (motion_id),
    code_version varchar not null,
    created_at_utc timestamp not null
);

-- Each building that stands on those piles.
create table store.pile_building (
    analysis_id integer not null references store.pile_analysis (analysis_id),
    building varchar not null
);

create table store.pile_assumption (
    analysis_id integer not null references store.pile_analysis (analysis_id),
    model_key varchar not null,
    assumption varchar not null,
    assumption_ja varchar not null
);

create table store.pile_layer (
    analysis_id integer not null references store.pile_analysis (analysis_id),
    depth_m double not null,
    thickness_m double not null,
    soil varchar not null,
    density_t_m3 double not null,
    vs_m_s double not null,
    poisson double not null,
    g_over_g0 double,
    es_kn_m2 double not null,
    ks_kn_m2 double not null,
    spring_kn_m double not null
);

create table store.pile_limit (
    analysis_id integer not null references store.pile_analysis (analysis_id),
    segment integer not null,
    axial_kn double not null,
    allowable_moment_kn_m double not null,
    ultimate_moment_kn_m double not null
);

create table store.pile_case (
    analysis_id integer not null references store.pile_analysis (analysis_id),
    case_number integer not null,
    load_case varchar not null,
    case_kind varchar not null,
    total_shear_kn double not null,
    head_shear_kn double not null,
    run_ids varchar,
    basis store.basis not null,
    primary key (analysis_id, case_number)
);

create table store.pile_check (
    analysis_id integer not null references store.pile_analysis (analysis_id),
    case_number integer not null,
    segment integer not null,
    top_m double not null,
    bottom_m double not null,
    verdict varchar not null,
    least_axial_kn double not null,
    most_axial_kn double not null,
    moment_kn_m double not null,
    moment_depth_m double not null,
    allowable_moment_kn_m double not null,
    ultimate_moment_kn_m double not null,
    shear_kn double not null,
    shear_stress_mpa double not null,
    allowable_shear_mpa double not null,
    shear_strength_kn double not null
);

create table store.pile_node (
    analysis_id integer not null references store.pile_analysis (analysis_id),
    case_number integer not null,
    depth_m double not null,
    soil_displacement_mm double not null,
    inertia_displacement_mm double not null,
    inertia_moment_kn_m double not null,
    inertia_shear_kn double not null,
    ground_displacement_mm double not null,
    ground_moment_kn_m double not null,
    ground_shear_kn double not null,
    displacement_mm double not null,
    moment_kn_m double not null,
    shear_kn double not null
);

-- One wall under one run. The latest for a wall and an event holds.
create table store.panel (
    panel_id integer primary key,
    run_id integer not null references store.run (run_id),
    plane varchar not null,
    floor integer not null,
    bay integer not null,
    openings varchar not null,
    are_openings_assumed boolean not null,
    mesh_mm double not null,
    tensile_mpa double not null,
    code_version varchar not null,
    created_at_utc timestamp not null
);

create table store.panel_sway (
    panel_id integer not null references store.panel (panel_id),
    sway varchar not null,
    time_s double not null,
    drift_rad double not null,
    mullion_axial_kn double,
    mullion_axial_ratio double,
    critical_drift_rad double,
    primary key (panel_id, sway)
);

create table store.panel_element (
    panel_id integer not null,
    sway varchar not null,
    x_m double not null,
    z_m double not null,
    width_m double not null,
    height_m double not null,
    is_in_wall boolean not null,
    horizontal_mpa real not null,
    vertical_mpa real not null,
    shear_mpa real not null,
    major_mpa real not null,
    minor_mpa real not null,
    crack_angle_deg real not null
);
