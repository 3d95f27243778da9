-- A choice of a question in a building, as a share of those who answered, if at least five did.
with counts as (
    select
        *,
        (sum(household_count) filter (choice > 0) over question)::bigint as answered_count,
        (sum(household_count) over question)::bigint as asked_count,
        bool_or(is_synthetic) over question as has_synthetic
    from store.answer_count
    where not starts_with(question, 'topic:')
    window question as (partition by building, event, question)
)

select
    building,
    event,
    question,
    choice,
    household_count,
    answered_count,
    asked_count - answered_count as blank_count,
    household_count / answered_count as share,
    store.wilson_bound(household_count, answered_count, -1) as share_low,
    store.wilson_bound(household_count, answered_count, 1) as share_high,
    has_synthetic as is_synthetic
from counts
where choice > 0 and answered_count >= 5
