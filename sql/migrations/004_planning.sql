-- The latest import replaces each condition or topic that it names.
create table store.continuity_rule (
    import_id integer not null references store.import (import_id),
    sheet varchar,
    source_row integer not null,
    condition varchar not null,
    status varchar not null check (status in ('usable', 'disrupted', 'unusable', 'unknown')),
    basis store.basis not null,
    source varchar,
    primary key (import_id, condition)
);

create table store.comment_topic (
    import_id integer not null references store.import (import_id),
    sheet varchar,
    source_row integer not null,
    topic varchar not null,
    topic_ja varchar,
    keywords varchar not null,
    primary key (import_id, topic)
);

alter table store.estimate_range add column fine_crack_length_m double;
alter table store.estimate_range add column wide_crack_length_m double;
alter table store.estimate_range add column spalling_m2 double;
alter table store.estimate_range add column smoothing_m2 double;

-- An owner's inputs, with the schedule that they gave when the building was last estimated.
create table store.plan (
    building varchar not null,
    event varchar not null,
    plan varchar not null,
    is_adopted boolean not null,
    crews integer not null check (crews > 0),
    crew_size integer not null check (crew_size > 0),
    floor_limit integer not null check (floor_limit >= crew_size),
    week_days integer not null check (week_days between 1 and 7),
    work_order varchar not null check (work_order in ('doors', 'worst', 'floors')),
    inspection_days integer not null,
    agreement_days integer not null,
    design_days integer not null,
    contractor_days integer not null,
    structure_days integer not null,
    has_overlap boolean not null,
    delay_spread double not null,
    door_person_days double not null,
    price_percent double not null,
    assumed_settings varchar[] not null,
    waits_for_structure boolean not null,
    door_count integer not null,
    -- Each list is P10, P50 and P90.
    start_days double[] not null,
    finish_days double[] not null,
    lost_household_days double[] not null,
    disrupted_household_days double[] not null,
    costs_jpy double[] not null
);

-- Of the adopted plan
create table store.plan_dwelling (
    building varchar not null,
    event varchar not null,
    dwelling varchar not null,
    turn integer,
    usable_day_p10 integer,
    usable_day_p50 integer,
    usable_day_p90 integer,
    repair_done_day_p10 integer,
    repair_done_day_p50 integer,
    repair_done_day_p90 integer
);
