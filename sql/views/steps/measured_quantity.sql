-- A dwelling's quantities in an event: the latest measured, or else the sum of its single cracks.
with live as (
    select
        *,
        (
            coalesce(
                observed_on,
                max(observed_on) over (partition by building, event, dwelling order by import_id),
                date '0001-01-01'
            ),
            import_id,
            record
        ) as turn
    from store.quantity_observation
    where import_id in (select kept.import_id from store.live_import as kept)
),

latest as (
    select
        building,
        event,
        dwelling,
        arg_max(fine_crack_length_m, turn) as fine_crack_length_m,
        arg_max(wide_crack_length_m, turn) as wide_crack_length_m,
        arg_max(spalling_m2, turn) as spalling_m2,
        arg_max(smoothing_m2, turn) as smoothing_m2,
        max(basis) as basis
    from live
    group by building, event, dwelling
),

cracks as (
    select
        *,
        round(length_0_2_to_1_m + length_1_to_2_m + length_2_to_5_m + length_from_5_m, 6)
            as length_from_0_2_m
    from dwelling_crack
    where length_0_to_0_2_m is not null or spalling_m2 is not null
)

select
    coalesce(latest.building, cracks.building) as building,
    coalesce(latest.event, cracks.event) as event,
    coalesce(latest.dwelling, cracks.dwelling) as dwelling,
    coalesce(latest.fine_crack_length_m, cracks.length_0_to_0_2_m) as fine_crack_length_m,
    coalesce(latest.wide_crack_length_m, cracks.length_from_0_2_m) as wide_crack_length_m,
    coalesce(latest.spalling_m2, cracks.spalling_m2) as spalling_m2,
    latest.smoothing_m2,
    greatest(latest.basis, cracks.basis) as basis
from latest
full join cracks
    on
        latest.building = cracks.building
        and latest.event = cracks.event
        and latest.dwelling = cracks.dwelling
