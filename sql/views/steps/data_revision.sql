-- One text that changes whenever anything that an estimate rests on does.
select
    concat_ws(
        '.',
        (select count(*) from store.import),
        (select count(*) from store.import_undo),
        (select count(*) from store.run_adoption),
        (select count(*) from store.calibration),
        (
            select coalesce(max(fit_number), 0) from store.fitted_database
            where database_name <> 'building-d'
        )
    ) as data_revision
