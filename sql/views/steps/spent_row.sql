-- A row of a form's export that repeats an earlier export's, or that a later export withdrew.
with live as (
    select
        *,
        max(import_id) over (partition by kind, submission) as last_import_id
    from store.submitted_row
    where import_id in (select kept.import_id from store.live_import as kept)
)

select
    import_id,
    sheet,
    source_row,
    max(import_id) over same_row < last_import_id as is_withdrawn
from live
window same_row as (partition by kind, submission, digest)
qualify source_row is not null and (is_withdrawn or import_id > min(import_id) over same_row)
