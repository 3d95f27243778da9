-- Do residents grade their outside walls as the surveyors do?
-- 住民の外壁の評価は調査員の判定と合うか
select
    grade as surveyed_grade,
    avg(resident_grade) as mean_resident_grade,
    count(*) as household_count,
    bool_or(is_synthetic) as is_synthetic
from resident_vs_survey
where question = 'q4'
group by grade
order by grade
