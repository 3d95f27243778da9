-- A floor of a building or of a variant, in one direction and at one level: Is, and its factors.
select
    live.building,
    live.direction,
    live.model,
    own.* exclude (own.model_number),
    live.is_variant,
    live.basis
from store.live_model as live
inner join store.evaluated_floor as own on live.model_number = own.model_number
