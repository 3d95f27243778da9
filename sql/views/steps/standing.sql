-- A table's rows that were neither undone nor withdrawn. A repeated row keeps its first turn,
-- except in a list that a later file replaces as a whole.
create macro store.standing(table_name, is_list := false) as table
    select own.* from query_table(table_name) as own -- noqa: RF02
    anti join store.spent_row as spent
        on
            own.import_id = spent.import_id
            and own.source_row = spent.source_row
            and own.sheet is not distinct from spent.sheet
            and (spent.is_withdrawn or not is_list) -- noqa: RF02
    where own.import_id in (select kept.import_id from store.live_import as kept)
