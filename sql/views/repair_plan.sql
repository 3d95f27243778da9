-- A plan for a building's repair, with the schedule that it gave when last estimated.
select
    plan.building,
    plan.event,
    plan.plan,
    plan.is_adopted,
    plan.crews,
    plan.crew_size,
    plan.floor_limit,
    plan.week_days,
    plan.work_order,
    plan.inspection_days,
    plan.agreement_days,
    plan.design_days,
    plan.contractor_days,
    plan.structure_days,
    plan.has_overlap,
    plan.delay_spread,
    plan.door_person_days,
    plan.price_percent,
    plan.assumed_settings,
    plan.waits_for_structure,
    plan.door_count,
    estimate.unestimated_count,
    plan.start_days[2]::int as start_day_p50,
    plan.finish_days[1]::int as finish_day_p10,
    plan.finish_days[2]::int as finish_day_p50,
    plan.finish_days[3]::int as finish_day_p90,
    event.occurred_on + finish_day_p50 as finish_on,
    plan.lost_household_days[1] as lost_household_days_p10,
    plan.lost_household_days[2] as lost_household_days_p50,
    plan.lost_household_days[3] as lost_household_days_p90,
    plan.disrupted_household_days[2] as disrupted_household_days_p50,
    coalesce(estimate.person_days_p50, 0) + plan.door_count * plan.door_person_days
        as person_days_p50,
    plan.costs_jpy[1] as cost_jpy_p10,
    plan.costs_jpy[2] as cost_jpy_p50,
    plan.costs_jpy[3] as cost_jpy_p90,
    estimate.is_current,
    -- A schedule is never measured, whatever it is made from.
    greatest(estimate.basis, if(len(plan.assumed_settings) > 0, 'assumed', 'derived')::store.basis)
        as basis
from store.plan
inner join building_estimate as estimate
    on plan.building = estimate.building and plan.event = estimate.event
left join event on plan.event = event.event
-- With no evidence of any work, there is no schedule.
where estimate.person_days_p50 is not null or plan.door_count > 0
