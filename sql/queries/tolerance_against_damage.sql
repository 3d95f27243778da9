-- Do households with worse walls accept a shorter wait?
-- 壁の損傷が大きい世帯ほど、待てる期間は短いか
select
    damage.choice - 1 as own_grade,
    median(wait.tolerable_days) as median_tolerable_days,
    count(*) as household_count,
    bool_or(damage.is_synthetic) as is_synthetic
from resident_answer as damage
inner join resident_answer as wait
    on
        damage.building is not distinct from wait.building
        and damage.event = wait.event
        and damage.respondent = wait.respondent
where damage.question = 'q3' and wait.question = 'q3_4' and wait.tolerable_days is not null
group by own_grade
order by own_grade
