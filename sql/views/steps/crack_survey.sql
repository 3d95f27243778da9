-- A place in a dwelling, with the import whose list of cracks stands for it.
with lists as (
    select
        building,
        event,
        dwelling,
        location,
        import_id,
        max(observed_on) as observed_on
    from store.crack_observation
    where import_id in (select live.import_id from store.live_import as live)
    group by all
),

dated as (
    select
        *,
        coalesce(
            observed_on,
            max(observed_on) over (partition by building, event, dwelling order by import_id),
            date '0001-01-01'
        ) as in_effect_on
    from lists
)

select
    dated.building,
    dated.event,
    dated.dwelling,
    dated.location,
    dated.import_id
from dated
where not exists (
    select 1 from dated as later
    where
        later.building = dated.building
        and later.event = dated.event
        and later.dwelling = dated.dwelling
        -- A list that names no place covers the whole dwelling.
        and coalesce(later.location = dated.location, true)
        and later.import_id <> dated.import_id
        and (later.in_effect_on, later.import_id) > (dated.in_effect_on, dated.import_id)
)
