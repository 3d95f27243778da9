-- A form's export holds every submission so far, so the same row comes again in each.
create table store.submitted_row (
    import_id integer not null references store.import (import_id),
    kind varchar not null,
    submission varchar not null,
    -- A rejected submission has one row here, with none of these.
    sheet varchar,
    source_row integer,
    digest varchar
);
