-- Rows are only ever added. Undoing an import, or superseding a row, hides it from the views.
create schema store;

create table store.format (
    format_version integer not null check (format_version >= 1),
    views_digest varchar not null
);

create type store.basis as enum('measured', 'published', 'derived', 'assumed', 'synthetic');

-- Imports ----------------------------------------------------------------------------------------

create table store.import (
    import_id integer primary key,
    file_name varchar not null,
    sha256 varchar not null check (length(sha256) = 64),
    size_bytes bigint not null check (size_bytes >= 0),
    text_encoding varchar,
    kinds varchar not null,
    row_count bigint not null check (row_count >= 0),
    -- How the file was understood, as JSON. The same file, understood alike, is not stored twice.
    reading varchar not null,
    is_built_in boolean not null,
    imported_by varchar not null,
    imported_at_utc timestamp not null
);

create table store.import_undo (
    import_id integer primary key references store.import (import_id),
    undone_by varchar not null,
    undone_at_utc timestamp not null
);

create table store.header_mapping (
    header_key varchar primary key,
    header_text varchar not null,
    field varchar not null
);

create table store.unused_cell (
    import_id integer not null references store.import (import_id),
    sheet varchar,
    source_row integer not null,
    header_text varchar not null,
    cell_text varchar not null
);

create table store.total_mismatch (
    import_id integer not null references store.import (import_id),
    sheet varchar,
    source_row integer not null,
    building varchar,
    floor integer,
    header_text varchar not null,
    written_total double not null,
    summed_total double not null
);

create table store.finding_check (
    finding_id varchar primary key,
    note varchar,
    checked_by varchar not null,
    checked_at_utc timestamp not null
);

-- Events, buildings and dwellings exist for as long as a live import mentions them ----------------

create table store.event_mention (
    import_id integer not null references store.import (import_id),
    sheet varchar,
    source_row integer,
    event varchar not null check (event <> ''),
    occurred_on date,
    magnitude double check (magnitude between 0 and 10),
    note varchar,
    primary key (import_id, event)
);

create table store.building_mention (
    import_id integer not null references store.import (import_id),
    sheet varchar,
    source_row integer,
    building varchar not null check (building <> ''),
    building_name varchar,
    place varchar,
    latitude_deg double check (latitude_deg between -90 and 90),
    longitude_deg double check (longitude_deg between -180 and 180),
    built_year integer check (built_year between 1850 and 2200),
    structure varchar,
    storeys integer check (storeys between 1 and 200),
    note varchar,
    primary key (import_id, building)
);

create table store.dwelling_mention (
    import_id integer not null references store.import (import_id),
    sheet varchar,
    source_row integer,
    building varchar not null,
    dwelling varchar not null check (dwelling <> ''),
    floor integer not null check (floor between -9 and 200 and floor <> 0),
    is_floor_stated boolean not null,
    is_listed boolean not null,
    primary key (import_id, building, dwelling),
    foreign key (import_id, building) references store.building_mention (import_id, building)
);

-- Observations. `record` numbers an import's rows in the order in which they were made ------------

create table store.wall_observation (
    import_id integer not null,
    record integer not null,
    sheet varchar,
    source_row integer not null,
    building varchar not null,
    dwelling varchar not null,
    event varchar not null,
    observed_on date,
    max_crack_width_mm double check (max_crack_width_mm >= 0),
    -- What a surveyor wrote in place of a width, or beside it
    wall_mark varchar check (wall_mark in ('spalled', 'repaired')),
    is_spalled boolean,
    recorded_grade integer check (recorded_grade between 0 and 5),
    door_state varchar check (door_state in ('free', 'suspected', 'jammed')),
    is_door_repaired boolean,
    surveyor varchar,
    note varchar,
    basis store.basis not null,
    primary key (import_id, record),
    foreign key (import_id, building, dwelling)
    references store.dwelling_mention (import_id, building, dwelling)
);

create table store.quantity_observation (
    import_id integer not null,
    record integer not null,
    sheet varchar,
    source_row integer not null,
    building varchar not null,
    dwelling varchar not null,
    event varchar not null,
    observed_on date,
    fine_crack_length_m double check (fine_crack_length_m >= 0),
    wide_crack_length_m double check (wide_crack_length_m >= 0),
    spalling_m2 double check (spalling_m2 >= 0),
    smoothing_m2 double check (smoothing_m2 >= 0),
    surveyor varchar,
    note varchar,
    basis store.basis not null,
    primary key (import_id, record),
    foreign key (import_id, building, dwelling)
    references store.dwelling_mention (import_id, building, dwelling)
);

create table store.repair_record (
    import_id integer not null,
    record integer not null,
    sheet varchar,
    source_row integer not null,
    building varchar not null,
    dwelling varchar not null,
    event varchar not null,
    observed_on date,
    method varchar,
    trade varchar,
    person_days double check (person_days >= 0),
    cost_jpy decimal(18, 2) check (cost_jpy >= 0),
    note varchar,
    basis store.basis not null,
    primary key (import_id, record),
    foreign key (import_id, building, dwelling)
    references store.dwelling_mention (import_id, building, dwelling),
    check (person_days is not null or cost_jpy is not null)
);

create table store.crack_observation (
    import_id integer not null references store.import (import_id),
    record integer not null,
    sheet varchar,
    source_row integer not null,
    building varchar not null,
    dwelling varchar not null,
    event varchar not null,
    observed_on date,
    location varchar,
    crack_id varchar,
    width_mm double check (width_mm >= 0),
    length_m double check (length_m >= 0),
    area_m2 double check (area_m2 >= 0),
    surveyor varchar,
    note varchar,
    basis store.basis not null,
    primary key (import_id, record),
    check (width_mm is not null or area_m2 is not null),
    check (width_mm is not null or length_m is null)
);

create table store.member_observation (
    import_id integer not null,
    record integer not null,
    sheet varchar,
    source_row integer not null,
    building varchar not null,
    event varchar not null,
    observed_on date,
    floor integer not null,
    direction varchar not null check (direction in ('X', 'Y')),
    member varchar,
    member_type varchar not null,
    member_count integer not null check (member_count >= 0),
    recorded_grade integer check (recorded_grade between 0 and 5),
    max_crack_width_mm double check (max_crack_width_mm >= 0),
    wall_mark varchar check (wall_mark in ('spalled', 'repaired')),
    surveyor varchar,
    note varchar,
    basis store.basis not null,
    primary key (import_id, record),
    foreign key (import_id, building) references store.building_mention (import_id, building)
);

create table store.answer (
    import_id integer not null,
    record integer not null,
    sheet varchar,
    source_row integer not null,
    building varchar not null,
    dwelling varchar,
    event varchar not null,
    observed_on date,
    respondent varchar not null,
    question varchar not null,
    status varchar not null check (status in ('answered', 'other', 'skipped', 'unanswered')),
    choice integer check (choice >= 1),
    answer_text varchar,
    basis store.basis not null,
    primary key (import_id, record),
    foreign key (import_id, building) references store.building_mention (import_id, building),
    check ((status in ('skipped', 'unanswered')) = (choice is null and answer_text is null))
);

-- A sheet's row that names a photo, which may arrive later.
create table store.photo_mention (
    import_id integer not null references store.import (import_id),
    sheet varchar,
    source_row integer not null,
    building varchar not null,
    event varchar not null,
    floor integer,
    dwelling varchar,
    member varchar,
    photo varchar not null
);

create table store.photo (
    import_id integer not null references store.import (import_id),
    building varchar not null,
    event varchar not null,
    floor integer,
    dwelling varchar,
    member varchar,
    check (dwelling is not null or member is not null)
);

-- Rule tables. The latest import replaces each subject, member type or method that it names -------

create table store.grade_rule (
    import_id integer not null references store.import (import_id),
    record integer not null,
    sheet varchar,
    source_row integer not null,
    subject varchar not null check (subject in ('wall', 'member')),
    grade integer not null check (grade between 0 and 5),
    criterion varchar not null
    check (criterion in ('width_from', 'width_over', 'spalled', 'repaired')),
    limit_mm double check (limit_mm >= 0),
    basis store.basis not null,
    source varchar,
    primary key (import_id, record),
    check (starts_with(criterion, 'width') = (limit_mm is not null))
);

create table store.damage_curve (
    import_id integer not null references store.import (import_id),
    record integer not null,
    sheet varchar,
    source_row integer not null,
    wall_type varchar not null check (wall_type in ('wing_wall', 'spandrel', 'mullion')),
    drift_rad double not null check (drift_rad > 0),
    crack_ratio_0_to_0_2 double not null check (crack_ratio_0_to_0_2 >= 0),
    crack_ratio_0_2_to_1 double not null check (crack_ratio_0_2_to_1 >= 0),
    crack_ratio_1_to_2 double not null check (crack_ratio_1_to_2 >= 0),
    crack_ratio_2_to_5 double not null check (crack_ratio_2_to_5 >= 0),
    crack_ratio_from_5 double not null check (crack_ratio_from_5 >= 0),
    spalled_share double not null check (spalled_share between 0 and 1),
    basis store.basis not null,
    source varchar,
    primary key (import_id, wall_type, drift_rad)
);

create table store.worksheet_item (
    import_id integer not null references store.import (import_id),
    record integer not null,
    sheet varchar,
    source_row integer not null,
    method varchar not null check (method in ('sealing', 'injection', 'patching', 'smoothing')),
    per_quantity decimal(18, 6) not null check (per_quantity > 0),
    category varchar not null check (category in ('material', 'labour', 'other')),
    item varchar not null,
    item_ja varchar,
    item_unit varchar,
    unit_price_jpy decimal(18, 2) not null check (unit_price_jpy >= 0),
    amount decimal(18, 6) not null check (amount >= 0),
    basis store.basis not null,
    source varchar,
    primary key (import_id, record)
);

create table store.material_rate (
    import_id integer not null references store.import (import_id),
    record integer not null,
    sheet varchar,
    source_row integer not null,
    method varchar not null check (method in ('sealing', 'injection', 'patching', 'smoothing')),
    item varchar not null,
    item_ja varchar,
    amount double not null check (amount >= 0),
    item_unit varchar not null,
    per_unit varchar not null,
    basis store.basis not null,
    source varchar,
    primary key (import_id, record)
);

create table store.overhead (
    import_id integer primary key references store.import (import_id),
    sheet varchar,
    source_row integer not null,
    overhead_rate double not null check (overhead_rate between 0 and 1),
    basis store.basis not null,
    source varchar
);

create table store.capacity_factor (
    import_id integer not null references store.import (import_id),
    sheet varchar,
    source_row integer not null,
    member_type varchar not null,
    weight double not null check (weight > 0),
    eta_1 double not null check (eta_1 between 0 and 1),
    eta_2 double not null check (eta_2 between 0 and 1),
    eta_3 double not null check (eta_3 between 0 and 1),
    eta_4 double not null check (eta_4 between 0 and 1),
    eta_5 double not null check (eta_5 between 0 and 1),
    basis store.basis not null,
    source varchar,
    primary key (import_id, member_type)
);

create table store.capacity_class (
    import_id integer not null references store.import (import_id),
    sheet varchar,
    source_row integer not null,
    damage_class varchar not null
    check (damage_class in ('none', 'slight', 'minor', 'moderate', 'severe')),
    from_percent double not null check (from_percent between 0 and 100),
    basis store.basis not null,
    source varchar,
    primary key (import_id, damage_class)
);
