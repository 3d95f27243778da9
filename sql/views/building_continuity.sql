-- A building in an event: how far it can be used, and the labour, cost and time that it needs.
with counts as (
    select
        building,
        event,
        sum(dwelling_count)::bigint as dwelling_count,
        sum(usable_count)::bigint as usable_count,
        sum(disrupted_count)::bigint as disrupted_count,
        sum(unusable_count)::bigint as unusable_count,
        sum(unknown_count)::bigint as unknown_count,
        max(basis) as basis
    from floor_continuity
    group by building, event
),

places as (
    select
        building.*,
        event.event
    from building
    left join event on true
)

select
    places.building,
    places.event,
    places.building_name,
    structure.damage_class,
    coalesce(counts.dwelling_count, 0) as dwelling_count,
    coalesce(counts.usable_count, 0) as usable_count,
    coalesce(counts.disrupted_count, 0) as disrupted_count,
    coalesce(counts.unusable_count, 0) as unusable_count,
    coalesce(counts.unknown_count, 0) as unknown_count,
    plan.person_days_p50,
    plan.cost_jpy_p50,
    plan.finish_day_p50,
    plan.finish_on,
    plan.is_current,
    places.latitude_deg,
    places.longitude_deg,
    greatest(counts.basis, structure.basis, plan.basis) as basis
from places
left join counts
    on places.building = counts.building and places.event is not distinct from counts.event
left join store.structure_class as structure
    on places.building = structure.building and places.event = structure.event
left join repair_plan as plan
    on places.building = plan.building and places.event = plan.event and plan.is_adopted
