-- Derived, and kept up by every write, so that a city's buildings need not be counted on each look.
create table store.building_tally (
    building varchar not null,
    event varchar,
    tally_revision varchar not null,
    dwelling_count bigint not null,
    usable_count bigint not null,
    disrupted_count bigint not null,
    unusable_count bigint not null,
    unknown_count bigint not null,
    graded_count bigint not null,
    severe_count bigint not null,
    jammed_count bigint,
    damage_class varchar,
    basis store.basis
);
