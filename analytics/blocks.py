"""From the views to the arrays that estimates are made of."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from duckdb import DuckDBPyConnection

from hibi.analytics.core.arrays import FloatArray
from hibi.analytics.core.repair.block import Block, Sweep

QUANTITIES = ["fine_crack_length_m", "wide_crack_length_m", "spalling_m2", "smoothing_m2"]
DWELLINGS = f"""
    select cell.building, cell.event, cell.floor, cell.bay, cell.dwelling, cell.grade,
        cell.door_state, {", ".join(QUANTITIES)}, actual_person_days,
        actual_cost_jpy::double as actual_cost_jpy,
        'synthetic' in (repair.basis, cell.survey_basis) as is_synthetic,
        door_condition in ('door_jammed', 'door_suspected') as has_door_job,
        hindrance, door_hindrance, wall_hindrance, structure_hindrance
    from store.dwelling_use as cell
    left join dwelling_repair as repair using (building, event, dwelling)
    where cell.event is not null and coalesce(cell.building = $building, true)
        and coalesce(cell.event = $event, true)
    order by cell.building, cell.event, cell.floor, cell.bay, cell.dwelling
"""
SIMULATIONS = """
    with areas as (
        select run_id, dwelling, sum(area_m2) as area_m2
        from store.run join store.model_panel using (model_id) group by all
    )
    select simulation.*, 0.0 as smoothing_m2, areas.area_m2, run.motion_basis
    from dwelling_simulation as simulation
    join store.weighed_run using (run_id)
    join areas using (run_id, dwelling)
    join main.run using (run_id)
    where coalesce(simulation.building = $building, true)
        and coalesce(simulation.event = $event, true)
"""


@dataclass(frozen=True)
class StoredBlock:
    building: str
    event: str
    dwellings: pd.DataFrame
    """In the block's order."""
    block: Block
    has_synthetic_motion: bool

    @property
    def has_synthetic_data(self) -> bool:
        return bool(self.dwellings["is_synthetic"].fillna(False).any())


def stored_blocks(
    connection: DuckDBPyConnection, building: str | None = None, event: str | None = None
) -> list[StoredBlock]:
    chosen = {"building": building, "event": event}
    simulations = connection.execute(SIMULATIONS, chosen).df()
    by_place = dict(list(simulations.groupby(["building", "event"])))
    found = []
    for place, rows in connection.execute(DWELLINGS, chosen).df().groupby(["building", "event"]):
        simulated = by_place.get(place)
        block = Block(
            str(place[0]),
            rows["floor"].to_numpy(np.int64),
            rows["bay"].to_numpy(np.int64),
            _floats(rows["grade"]),
            _floats(rows[QUANTITIES]),
            _floats(rows["actual_person_days"]),
            _floats(rows["actual_cost_jpy"]),
            None if simulated is None else _sweep(simulated, list(rows["dwelling"])),
        )
        is_synthetic = simulated is not None and "synthetic" in set(simulated["motion_basis"])
        dwellings = rows.reset_index(drop=True)
        found.append(StoredBlock(block.name, str(place[1]), dwellings, block, is_synthetic))
    return found


def _floats(values: "pd.DataFrame | pd.Series[float]") -> FloatArray:
    return np.array(values.astype("Float64").to_numpy(float, na_value=np.nan))


def _sweep(rows: pd.DataFrame, dwellings: list[str]) -> Sweep:
    def table(column: str) -> FloatArray:
        wide = rows.pivot(index="run_id", columns="dwelling", values=column)
        return _floats(wide.reindex(columns=dwellings))

    quantities = np.stack([table(name) for name in QUANTITIES], axis=-1)
    return Sweep(table("peak_drift_rad"), table("simulated_grade"), quantities, table("area_m2")[0])
