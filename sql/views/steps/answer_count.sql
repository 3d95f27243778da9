-- A choice of a question in a building, with the households that made it. Choice 0 is a blank.
with comments as (
    select
        building,
        event,
        respondent,
        lower(string_agg(answer_text, ' ')) as words,
        bool_or(is_synthetic) as is_synthetic
    from resident_answer
    where answer_text is not null
    group by building, event, respondent
),

keywords as (
    select
        topic,
        lower(trim(unnest(string_split_regex(keywords, '[;；,、]')))) as keyword
    from main.comment_topic
),

-- A word in Latin letters must start where the keyword does: "lift" is not in "uplifting".
topics as (
    select
        topic,
        string_agg(
            if(regexp_matches(keyword, '^\w'), '\b', '') || regexp_escape(keyword), '|'
        ) as pattern
    from keywords
    where keyword <> ''
    group by topic
),

answers as (
    select
        building,
        event,
        question,
        case when status = 'unanswered' then 0 else coalesce(choice, 1) end as choice,
        is_synthetic
    from resident_answer
    where status <> 'skipped'
    union all
    select
        building,
        event,
        question || '_vs_survey' as question,
        2 + sign(grade_difference) as choice,
        is_synthetic
    from resident_vs_survey
    union all
    select
        comments.building,
        comments.event,
        'topic:' || topics.topic as question,
        if(regexp_matches(comments.words, topics.pattern), 1, 2) as choice,
        comments.is_synthetic
    from comments
    cross join topics
)

select
    building,
    event,
    question,
    choice,
    count(*) as household_count,
    bool_or(is_synthetic) as is_synthetic
from answers
group by building, event, question, choice
