"""How well a fit predicts: leave a floor out, and redo the case weights and every fit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hibi.analytics.core.arrays import BoolArray
from hibi.analytics.core.repair.block import MEASURES, Block, Measure
from hibi.analytics.core.repair.database import Database
from hibi.analytics.core.repair.fitting import Worksheets, fit_database, folds, pooled
from hibi.analytics.core.repair.realisations import Realisations, ranges

DRAWS = 4000
# What must be forgotten of a dwelling, besides its records, for it to be judged by each evidence.
FORGOTTEN = {
    "quantities": (),
    "grade": ("quantities",),
    "simulation": ("quantities", "grades"),
    "neighbours": ("quantities", "grades"),
}


@dataclass(frozen=True)
class Check:
    """A left-out dwelling's record, beside what was predicted for it."""

    block: int
    dwelling: int
    measure: Measure
    evidence: str
    actual: float
    expected: float
    p10: float
    p90: float


def leave_floors_out(
    blocks: Sequence[Block], before: Database, sheets: Worksheets
) -> Iterator[Check]:
    has_record = np.concatenate([~np.isnan(b.person_days) | ~np.isnan(b.cost_jpy) for b in blocks])
    ends = np.cumsum([len(block.floors) for block in blocks])[:-1]
    for fold in folds(pooled(blocks).floors, has_record):
        outs = np.split(fold, ends)
        kept = [block.without(out) for block, out in zip(blocks, outs, strict=True)]
        database = fit_database(kept, before, sheets)
        for index, out in enumerate(outs):
            if out.any():
                yield from _checks(index, blocks[index], out, database)


def _checks(index: int, block: Block, out: BoolArray, database: Database) -> Iterator[Check]:
    for evidence, forgotten in FORGOTTEN.items():
        known = block.without(out, *MEASURES, *forgotten)
        known = replace(known, sweep=None) if evidence == "neighbours" else known
        realisations = Realisations(known, database, DRAWS, seed=1)
        for measure in MEASURES:
            actual, rates = block.recorded(measure), database.rates(measure)
            judged = out & ~np.isnan(actual) & (realisations.evidence(measure) == evidence)
            if rates is None or not judged.any():
                continue
            bounds = ranges(realisations.draws(measure, rates)[judged])[:, [0, 2]]
            rows = np.column_stack(
                [actual[judged], realisations.expected(measure, rates)[judged], bounds]
            )
            for dwelling, row in zip(np.flatnonzero(judged).tolist(), rows.tolist(), strict=True):
                yield Check(index, dwelling, measure, evidence, *row)
