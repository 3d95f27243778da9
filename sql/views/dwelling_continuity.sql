-- A dwelling in an event: whether it could be lived in when last surveyed, and when it is mended.
with current_days as (
    select planned.* from store.plan_dwelling as planned
    inner join store.estimate
        on planned.building = estimate.building and planned.event = estimate.event
    inner join store.building_revision as latest
        on estimate.building = latest.building and estimate.data_revision = latest.data_revision
)

select
    cell.building,
    cell.event,
    cell.floor,
    cell.dwelling,
    cell.status,
    cell.reason,
    planned.turn,
    planned.usable_day_p10,
    planned.usable_day_p50,
    planned.usable_day_p90,
    planned.repair_done_day_p10,
    planned.repair_done_day_p50,
    planned.repair_done_day_p90,
    cell.basis
from store.dwelling_use as cell
left join current_days as planned
    on
        cell.building = planned.building
        and cell.event = planned.event
        and cell.dwelling = planned.dwelling
