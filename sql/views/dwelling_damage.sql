-- A surveyed dwelling in an event.
with observed as (
    select
        coalesce(wall.building, cracks.building) as building,
        coalesce(wall.event, cracks.event) as event,
        coalesce(wall.dwelling, cracks.dwelling) as dwelling,
        -- Single cracks stand in for what the wall survey does not say.
        coalesce(wall.max_crack_width_mm, cracks.max_crack_width_mm) as max_crack_width_mm,
        coalesce(
            wall.is_spalled,
            cracks.spalling_m2 > 0,
            case when wall.max_crack_width_mm is not null then false end
        ) as is_spalled,
        wall.is_wall_repaired,
        wall.recorded_grade,
        wall.door_state,
        wall.is_door_repaired,
        coalesce(wall.observed_on, cracks.observed_on) as observed_on,
        greatest(wall.basis, cracks.basis) as basis,
        coalesce(wall.import_id, cracks.import_id) as import_id,
        wall.source_row
    from store.wall_latest as wall
    full join dwelling_crack as cracks
        on
            wall.building = cracks.building
            and wall.event = cracks.event
            and wall.dwelling = cracks.dwelling
),

graded as (
    select
        observed.*,
        store.rule_grade(
            'wall', observed.max_crack_width_mm, observed.is_spalled, observed.is_wall_repaired
        ) as rule_grade
    from observed
)

select
    graded.building,
    graded.event,
    dwelling.floor,
    graded.dwelling,
    graded.max_crack_width_mm,
    graded.is_spalled,
    graded.is_wall_repaired,
    graded.recorded_grade,
    graded.rule_grade,
    coalesce(graded.recorded_grade, graded.rule_grade) as grade,
    graded.door_state,
    graded.is_door_repaired,
    graded.observed_on,
    graded.basis,
    graded.import_id,
    graded.source_row
from graded
inner join dwelling on graded.building = dwelling.building and graded.dwelling = dwelling.dwelling
