"""Estimate and store the labour and cost of every dwelling, floor and building.

The schedules of a building's plans rest on the same draws, so they are renewed with it.
"""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd
from duckdb import DuckDBPyConnection

from hibi.analytics.blocks import QUANTITIES, StoredBlock, stored_blocks
from hibi.analytics.calibration import stored_name
from hibi.analytics.core.repair.block import MEASURES
from hibi.analytics.core.repair.database import Curves, Database
from hibi.analytics.core.repair.realisations import Prices, Realisations, ranges, totals
from hibi.analytics.databases import (
    BUILT_IN,
    database_named,
    database_names,
    store_database,
    worksheet_prices,
)
from hibi.analytics.schedules import UNPLANNED, Plan, Plans, Site
from hibi.analytics.simulation import resolve_event
from hibi.errors import RefusedError
from hibi.sql.project import Project, insert, now_utc

DAY_RATE_JPY = 20_000.0
"""Assumed: what the worksheets pay most trades."""
DAY_RATE_RANGE_JPY = (1_000, 1_000_000)
REALISATIONS = 10_000
MOST_DRAWS = 30_000_000
COSTS = ["cost_jpy_p10", "cost_jpy_p50", "cost_jpy_p90"]
Tables = dict[str, pd.DataFrame]


@dataclass(frozen=True)
class _Settings:
    database_name: str
    day_rate_jpy: float
    seed: int
    realisations: int
    data_revision: str


def estimate(
    project: Project,
    building: str | None = None,
    event: str | None = None,
    *,
    database: str | None = None,
    day_rate_jpy: float | None = None,
    seed: int = 1,
    realisations: int = REALISATIONS,
) -> str:
    """Of one building or all, and returns the event. A building keeps the day rate last set."""
    least, most = DAY_RATE_RANGE_JPY
    if day_rate_jpy is not None and not least <= day_rate_jpy <= most:
        raise RefusedError(
            f"A day rate of {day_rate_jpy:g} is outside {least:,} to {most:,}. Give it in yen."
        )
    event, building = resolve_event(project, event), building and stored_name(project, building)
    with project.reading() as connection:
        name = database or database_names(connection)[0]
        version, sheets = database_named(connection, name), worksheet_prices(connection, 0)
        stored = stored_blocks(connection, building, event)
        query = "select building, day_rate_jpy from store.estimate where event = ?"
        earlier = dict(connection.execute(query, [event]).fetchall())
        plans = stored_plans(connection, building, event)
        if not stored:
            raise RefusedError(
                f"{building or 'The project'} has no dwellings in the event {event}. Import a "
                "survey first, or check --building and --event."
            )
        [(revision,)] = connection.execute("from store.data_revision").fetchall()
    results = []
    for each in stored:
        rate = day_rate_jpy or earlier.get(each.building, DAY_RATE_JPY)
        draws = min(realisations, MOST_DRAWS // len(each.dwellings))
        settings = _Settings(name, rate, seed, draws, revision)
        prices = Prices(sheets.person_days, sheets.cost_jpy, rate)
        results.append(
            _tables(each, version, prices, settings, plans.get(each.building, UNPLANNED))
        )
    with project.writing() as connection:
        if name == BUILT_IN:
            store_database(connection, name, version)
        for each, tables in zip(stored, results, strict=True):
            replace_rows(connection, each.building, each.event, tables)
    return event


def stored_plans(
    connection: DuckDBPyConnection, building: str | None, event: str
) -> dict[str, Plans]:
    """By building. A setting that was assumed is left unset."""
    query = "from store.plan where coalesce(building = ?, true) and event = ? order by plan"
    found: dict[str, Plans] = {}
    for row in connection.sql(query, params=[building, event]).to_arrow_table().to_pylist():
        given = {
            name: row[name] for name in Plan.model_fields if name not in row["assumed_settings"]
        }
        earlier = found.get(row["building"], Plans({}))
        found[row["building"]] = Plans(
            earlier.by_name | {row["plan"]: Plan(**given)},
            row["plan"] if row["is_adopted"] else earlier.adopted,
        )
    return found


def replace_rows(connection: DuckDBPyConnection, building: str, event: str, tables: Tables) -> None:
    place = {"building": building, "event": event}
    for table, rows in tables.items():
        query = f"delete from store.{table} where building = $building and event = $event"
        connection.execute(query, place)
        insert(connection, table, rows.assign(**place))


def _tables(
    stored: StoredBlock, database: Database, prices: Prices, settings: _Settings, plans: Plans
) -> Tables:
    drawn = Realisations(stored.block, database, settings.realisations, settings.seed)
    about = asdict(settings) | _doubts(stored, database, drawn) | {"created_at_utc": now_utc()}
    bounds = range_rows(drawn, prices, list(stored.dwellings["dwelling"]))
    costs_jpy = bounds[COSTS].to_numpy(float)[-1]
    return {
        "estimate": pd.DataFrame([about]),
        "estimate_range": bounds.join(
            pd.DataFrame(drawn.quantities().round(4), columns=QUANTITIES)
        ),
        "grade_forecast": _forecast_rows(stored, drawn),
        **Site.of(stored, drawn, costs_jpy, prices.day_rate_jpy).tables(plans),
    }


def range_rows(drawn: Realisations, prices: Prices, dwellings: list[str]) -> pd.DataFrame:
    """Each dwelling, then each floor, then the building."""
    floors = drawn.block.floors
    places = pd.concat(
        [
            pd.DataFrame(
                {
                    "floor": floors,
                    "dwelling": dwellings,
                    "evidence": drawn.evidence(),
                    "is_cost_recorded": ~np.isnan(drawn.block.cost_jpy),
                }
            ),
            pd.DataFrame({"floor": [*np.unique(floors), None]}),
        ],
        ignore_index=True,
    ).astype({"floor": "Int64", "is_cost_recorded": "boolean"})
    for measure, draws, digits in zip(
        MEASURES, (drawn.person_days, drawn.cost_jpy(prices)), (4, 0), strict=True
    ):
        # Records are added in full precision, so that they come out as they went in.
        recorded = drawn.block.recorded(measure)[:, None]
        doubtful = draws * np.isnan(recorded)
        bounds = np.vstack([ranges(level) for level in _levels(doubtful, floors)])
        bounds = (bounds + np.vstack(_levels(np.nan_to_num(recorded), floors))).round(digits)
        places[[f"{measure}_p{share}" for share in (10, 50, 90)]] = bounds
    return places


def _levels(draws: np.ndarray, floors: np.ndarray) -> list[np.ndarray]:
    by_floor = totals(draws, floors)
    return [draws, by_floor, totals(by_floor, np.zeros(len(by_floor)))]


def _doubts(stored: StoredBlock, database: Database, drawn: Realisations) -> dict[str, Any]:
    evidence, lacks_cost = set(drawn.evidence()), np.isnan(stored.block.cost_jpy)
    is_priced = bool((lacks_cost & (drawn.evidence() != "none")).any())
    is_borrowed = bool(drawn.is_borrowed("person_days", database.person_days).any())
    if database.cost_jpy:
        is_by_rates = drawn.evidence() != "actual"
        is_borrowed |= bool((drawn.is_borrowed("cost_jpy", database.cost_jpy) & is_by_rates).any())
    uses_day_rate = is_priced and database.cost_jpy is None
    has_synthetic_curves = (
        isinstance(database.curves, Curves) and database.curves.basis == "synthetic"
    )
    basis = "derived"
    if evidence - {"none"} == {"actual"} and not is_priced:
        basis = "measured"
    elif is_borrowed or uses_day_rate or evidence & {"simulation", "neighbours"}:
        basis = "assumed"
    if (
        stored.has_synthetic_data
        or (database.basis == "synthetic" and basis != "measured")
        or ("simulation" in evidence and (stored.has_synthetic_motion or has_synthetic_curves))
    ):
        basis = "synthetic"
    return {
        "is_borrowed": is_borrowed,
        "uses_day_rate": uses_day_rate,
        "basis": basis,
    }


def _forecast_rows(stored: StoredBlock, drawn: Realisations) -> pd.DataFrame:
    rows = stored.dwellings[["floor", "dwelling"]].assign(
        median_grade=(drawn.chances.cumsum(axis=1) < 0.5).sum(axis=1),
        chances=list(drawn.chances.round(6)),
    )
    visits = pd.DataFrame(drawn.visits(), columns=["index", "share"])
    visits = visits.assign(visit_order=visits.index + 1, narrowing_percent=100 * visits["share"])
    rows = rows.join(visits.set_index("index")[["visit_order", "narrowing_percent"]])
    return rows[~stored.block.is_graded & ~np.isnan(drawn.chances[:, 0])]
