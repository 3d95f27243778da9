-- A floor's seismic index in one direction, by one method.
select
    building,
    direction,
    floor,
    'published' as method,
    is_index,
    iso_index,
    is_index >= iso_index as is_adequate,
    basis
from store.seismic_index
where import_id in (select live.import_id from store.live_import as live)
qualify import_id = max(import_id) over (partition by building, direction, floor)
union all
select
    building,
    direction,
    floor,
    method,
    is_index,
    iso_index,
    is_adequate,
    basis
from model_evaluation
where not is_variant
