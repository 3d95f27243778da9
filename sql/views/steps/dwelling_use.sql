-- A dwelling in an event as the elevation draws it, with how far its survey lets it be used.
with conditions as (
    select
        cell.* exclude (basis),  -- noqa: RF02
        structure.damage_class,
        greatest(cell.basis, structure.basis) as survey_basis,
        'structure_' || coalesce(structure.damage_class, 'unchecked') as structure_condition,
        case
            when cell.is_door_repaired then 'door_repaired'
            else 'door_' || coalesce(cell.door_state, 'unchecked')
        end as door_condition,
        case
            when cell.is_wall_repaired then 'wall_repaired'
            when cell.is_spalled then 'spalling'
        end as mark_condition,
        coalesce('grade_' || cell.grade, 'wall_unchecked') as grade_condition
    from store.elevation as cell
    left join store.structure_class as structure
        on cell.building = structure.building and cell.event = structure.event
),

-- Not knowing outranks disruption, since the part that nobody saw may be worse.
rules as (
    select
        condition,
        basis,
        list_position(['usable', 'disrupted', 'unknown', 'unusable'], status) as hindrance
    from main.continuity_rule
),

ranked as (
    select
        conditions.*,
        coalesce(structure.hindrance, 3) as structure_hindrance,
        coalesce(door.hindrance, 3) as door_hindrance,
        mark.hindrance as mark_hindrance,
        greatest(mark.hindrance, coalesce(grade.hindrance, 3)) as wall_hindrance,
        conditions.door_condition = 'door_unchecked'
        and conditions.grade_condition = 'wall_unchecked' as is_unseen,
        greatest(
            structure_hindrance, door_hindrance, wall_hindrance, if(is_unseen, 3, 1)
        ) as hindrance,
        greatest(conditions.survey_basis, structure.basis, door.basis, mark.basis, grade.basis)
            as basis
    from conditions
    left join rules as structure on conditions.structure_condition = structure.condition
    left join rules as door on conditions.door_condition = door.condition
    left join rules as mark on conditions.mark_condition = mark.condition
    left join rules as grade on conditions.grade_condition = grade.condition
)

select
    *,
    ['usable', 'disrupted', 'unknown', 'unusable'][hindrance] as status,
    case
        when hindrance = 1 then 'no_hindrance'
        when hindrance = 3 and is_unseen then 'not_surveyed'
        when hindrance = structure_hindrance then structure_condition
        when hindrance = door_hindrance and door_condition <> 'door_repaired' then door_condition
        when hindrance = mark_hindrance then mark_condition
        when hindrance = wall_hindrance then grade_condition
        else door_condition
    end as reason
from ranked
