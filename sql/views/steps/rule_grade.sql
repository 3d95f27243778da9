-- The grade that the rule table gives a wall or a member.
create macro store.rule_grade(of_subject, width_mm, is_spalled, is_repaired) as (
    select max(grade) from main.grade_rule
    where
        subject = of_subject
        and case criterion
            when 'width_from' then width_mm >= limit_mm
            when 'width_over' then width_mm > limit_mm
            when 'spalled' then is_spalled
            when 'repaired' then is_repaired
        end
)
