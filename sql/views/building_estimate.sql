-- A building's repair as last estimated, with the settings that repeat it.
with counts as (
    select
        building,
        event,
        count(*) as dwelling_count,
        count(*) filter (evidence = 'none') as unestimated_count
    from dwelling_estimate
    group by building, event
)

select
    estimate.building,
    estimate.event,
    whole.person_days_p10,
    whole.person_days_p50,
    whole.person_days_p90,
    whole.cost_jpy_p10,
    whole.cost_jpy_p50,
    whole.cost_jpy_p90,
    counts.dwelling_count,
    counts.unestimated_count,
    estimate.database_name,
    estimate.is_borrowed,
    estimate.database_name in (
        select fitted.database_name from store.fitted_database as fitted
        inner join store.import_undo as undo on list_contains(fitted.import_ids, undo.import_id)
    ) as is_fit_outdated,
    case when estimate.uses_day_rate then estimate.day_rate_jpy end as day_rate_jpy,
    estimate.seed,
    estimate.realisations,
    estimate.basis,
    estimate.data_revision = latest.data_revision as is_current,
    estimate.created_at_utc
from store.estimate
inner join store.estimate_range as whole
    on estimate.building = whole.building and estimate.event = whole.event and whole.floor is null
inner join counts on estimate.building = counts.building and estimate.event = counts.event
inner join store.building_revision as latest on estimate.building = latest.building
