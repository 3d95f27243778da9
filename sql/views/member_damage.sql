-- A structural member in a direction, or a tally of like members, from its latest survey.
with live as (
    select
        *,
        coalesce(
            observed_on,
            max(observed_on) over (partition by building, event, floor order by import_id),
            date '0001-01-01'
        ) as in_effect_on
    from store.member_observation
    where import_id in (select kept.import_id from store.live_import as kept)
),

graded as (
    select
        live.*,
        store.rule_grade(
            'member',
            live.max_crack_width_mm,
            live.wall_mark = 'spalled',
            live.wall_mark = 'repaired'
        ) as rule_grade
    from live
    where
        not exists (
            select 1 from live as later
            where
                later.building = live.building
                and later.event = live.event
                and later.floor = live.floor
                and later.direction = live.direction
                and (later.in_effect_on, later.import_id, later.record)
                > (live.in_effect_on, live.import_id, live.record)
                and case
                    when later.member is not null and live.member is not null
                        then
                            later.member = live.member
                            and (
                                later.recorded_grade is not null
                                or later.max_crack_width_mm is not null
                                or later.wall_mark is not null
                            )
                    -- Members without names can only be replaced all together, by another file.
                    else later.import_id <> live.import_id and later.member_type = live.member_type
                end
        )
    -- A member that was listed but not seen gives way to any survey of it.
    qualify
        live.member is null
        or row_number() over (
            partition by live.building, live.event, live.floor, live.direction, live.member
            order by coalesce(live.recorded_grade, rule_grade) is null, live.import_id desc
        ) = 1
)

select
    building,
    event,
    floor,
    direction,
    member,
    member_type,
    member_count,
    max_crack_width_mm,
    recorded_grade,
    rule_grade,
    coalesce(recorded_grade, rule_grade) as grade,
    observed_on,
    surveyor,
    note,
    basis,
    import_id,
    sheet,
    source_row
from graded
