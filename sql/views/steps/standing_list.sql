-- A table's standing rows, where a later file replaces all that an earlier one has for a place.
-- A form's export that only repeats its list for a place replaces nothing, so corrections last.
create macro store.standing_list(table_name, place) as table
    with exported as (
        select
            own.*,  -- noqa: RF02
            sent.submission || sent.digest as content
        from store.standing(table_name, is_list := true) as own -- noqa: RF02
        inner join store.submitted_row as sent
            on
                own.import_id = sent.import_id
                and own.source_row = sent.source_row
                and own.sheet is not distinct from sent.sheet
    ),

    placed as (
        select
            *,
            place as list_place
        from exported
    ),

    repeated as (
        select
            building,
            import_id,
            list(record) as records,
            list_sort(list(content)) as contents
        from placed
        group by building, event, list_place, import_id
        qualify contents = lag(contents) over (
            partition by building, event, list_place order by import_id
        )
    ),

    spent as (
        select
            building,
            import_id,
            unnest(records) as record
        from repeated
    )

    select own.* from store.standing(table_name, is_list := true) as own -- noqa: RF02
    anti join spent
        on
            own.building = spent.building
            and own.import_id = spent.import_id
            and own.record = spent.record
