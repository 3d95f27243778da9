-- A calibration is a set of runs to be scored against one building's survey. The latest stands.
create table store.calibration (
    calibration_id integer primary key,
    building varchar not null,
    event varchar not null,
    created_at_utc timestamp not null
);

create table store.calibration_run (
    calibration_id integer not null references store.calibration (calibration_id),
    run_id integer not null references store.run (run_id),
    primary key (calibration_id, run_id)
);

create table store.published_score (
    import_id integer not null,
    record integer not null,
    sheet varchar,
    source_row integer not null,
    building varchar not null,
    event varchar not null,
    model integer not null check (model between 1 and 4),
    motion_scale double not null check (motion_scale >= 0),
    damping double not null check (damping between 0 and 1),
    match_ratio double check (match_ratio between 0 and 1),
    labour_ratio double check (labour_ratio >= 0),
    primary key (import_id, record),
    foreign key (import_id, building) references store.building_mention (import_id, building)
);

create table store.seismic_index (
    import_id integer not null,
    record integer not null,
    sheet varchar,
    source_row integer not null,
    building varchar not null,
    direction varchar not null check (direction in ('X', 'Y')),
    floor integer not null,
    is_index double not null check (is_index >= 0),
    iso_index double check (iso_index >= 0),
    basis store.basis not null,
    primary key (import_id, record),
    foreign key (import_id, building) references store.building_mention (import_id, building)
);

create table store.expansion_joint (
    building varchar not null,
    neighbour varchar not null,
    event varchar not null,
    floor integer not null check (floor >= 2),
    run_id integer not null references store.run (run_id),
    neighbour_run_id integer not null references store.run (run_id),
    opening_mm double not null check (opening_mm >= 0),
    closing_mm double not null check (closing_mm >= 0),
    measured_mm double check (measured_mm >= 0),
    primary key (building, neighbour, event, floor)
);

-- A named version of the repair database, as the JSON file that carries it between projects.
create table store.fitted_database (
    database_name varchar primary key,
    fit_number integer not null unique,
    content varchar not null,
    -- The imports that stood when it was fitted here; none for one from elsewhere
    import_ids integer[] not null,
    created_at_utc timestamp not null
);

-- The same version as rows, for queries.
create table store.fitted_value (
    database_name varchar not null,
    part varchar not null check (part in ('rate', 'grade', 'curve')),
    measure varchar not null,
    method varchar,
    grade integer,
    drift_rad double,
    fitted_value double not null
);

create table store.fit_check (
    database_name varchar not null,
    measure varchar not null,
    evidence varchar not null,
    building varchar not null,
    event varchar not null,
    floor integer not null,
    dwelling varchar not null,
    actual double not null,
    expected double not null,
    p10 double not null,
    p90 double not null
);

-- Estimates are derived, so a new one replaces the last for its building and event.
create table store.estimate (
    building varchar not null,
    event varchar not null,
    database_name varchar not null,
    day_rate_jpy double not null check (day_rate_jpy >= 0),
    seed integer not null,
    realisations integer not null check (realisations > 0),
    is_borrowed boolean not null,
    uses_day_rate boolean not null,
    basis store.basis not null,
    data_revision varchar not null,
    created_at_utc timestamp not null,
    primary key (building, event)
);

-- A dwelling; with no dwelling, a floor; with neither, the building.
create table store.estimate_range (
    building varchar not null,
    event varchar not null,
    floor integer,
    dwelling varchar,
    evidence varchar check (
        evidence in ('actual', 'quantities', 'grade', 'simulation', 'neighbours', 'none')
    ),
    is_cost_recorded boolean,
    person_days_p10 double check (person_days_p10 >= 0),
    person_days_p50 double check (person_days_p50 >= person_days_p10),
    person_days_p90 double check (person_days_p90 >= person_days_p50),
    cost_jpy_p10 double check (cost_jpy_p10 >= 0),
    cost_jpy_p50 double check (cost_jpy_p50 >= cost_jpy_p10),
    cost_jpy_p90 double check (cost_jpy_p90 >= cost_jpy_p50)
);

create table store.grade_forecast (
    building varchar not null,
    event varchar not null,
    floor integer not null,
    dwelling varchar not null,
    median_grade integer not null check (median_grade between 0 and 5),
    chances double[] not null,
    visit_order integer,
    narrowing_percent double
);
