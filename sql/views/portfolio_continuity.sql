-- An event, with the dwellings of all buildings counted by how far they can be used.
select
    event,
    count(*) as building_count,
    sum(dwelling_count)::bigint as dwelling_count,
    sum(usable_count)::bigint as usable_count,
    sum(disrupted_count)::bigint as disrupted_count,
    sum(unusable_count)::bigint as unusable_count,
    sum(unknown_count)::bigint as unknown_count,
    max(basis) as basis
from building_continuity
group by event
