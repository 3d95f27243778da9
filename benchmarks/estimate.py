"""10,000 realisations of 165 members, in Hibi and in a FEMA P-58 assessment by pelicun.

The two jobs differ. pelicun draws each storey's drift, each member's capacities and damage state,
and then a cost and a time for each, with economies of scale. Hibi draws correlated grades and three
levels of error for each dwelling, then labour and cost, and takes ranges by dwelling, floor and
building. Here it treats each member as a dwelling, and none is surveyed, which is its most work.
Both times leave out starting Python and storing the results.
"""

import argparse
import json
import subprocess
import sys
import time
import tracemalloc
import venv
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd
from machine import report

from hibi.analytics.core.repair.block import Block, Sweep
from hibi.analytics.core.repair.realisations import Prices, Realisations
from hibi.analytics.databases import built_in
from hibi.analytics.estimation import DAY_RATE_JPY, range_rows

FLOORS, MEMBERS, REALISATIONS, CASES = 11, 15, 10_000, 144
HERE = Path(__file__).parent
PRICES = Prices(np.array([0.03, 0.24, 7.1, 0]), np.array([840, 9849, 268_500, 0.0]), DAY_RATE_JPY)


def peer_python() -> Path:
    folder = Path(sys.prefix) / "pelicun"
    python, is_ready = folder / "bin" / "python", folder / "ready"
    if not is_ready.exists():
        venv.create(folder, with_pip=True, clear=True)
        install = ["-m", "pip", "install", "--quiet", "-r", HERE / "pelicun-requirements.txt"]
        subprocess.run([python, *install], check=True, stdout=sys.stderr)
        is_ready.touch()
    return python


def synthetic_block() -> Block:
    floors, bays = (place.ravel() + 1 for place in np.indices((FLOORS, MEMBERS)))
    drifts = np.random.default_rng(1).lognormal(np.log(0.004), 0.6, (CASES, len(floors)))
    grades = np.digitize(drifts, [0.0005, 0.0015, 0.003, 0.005]).astype(float)
    unknown = np.full(len(floors), np.nan)
    sweep = Sweep(drifts, grades, np.zeros((*drifts.shape, 4)), np.full(len(floors), 5.0))
    return Block("A", floors, bays, unknown, np.outer(unknown, np.ones(4)), unknown, unknown, sweep)


def hibi_s() -> float:
    block, database = synthetic_block(), built_in()
    started = time.perf_counter()
    drawn = Realisations(block, database, REALISATIONS, seed=1)
    rows = pd.DataFrame(range_rows(drawn, PRICES, np.arange(FLOORS * MEMBERS).astype(str)))
    seconds = time.perf_counter() - started
    assert (rows["cost_jpy_p90"] > rows["cost_jpy_p10"]).all()
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--prepare", action="store_true", help="Only install pelicun")
    options, python = parser.parse_args(), peer_python()
    if options.prepare:
        return
    command = [python, HERE / "pelicun_peer.py", *map(str, (FLOORS, MEMBERS, REALISATIONS))]
    theirs = json.loads(subprocess.check_output(command).splitlines()[-1])
    assert theirs["median_cost"] > 0
    ours_s = median(hibi_s() for _ in range(5))
    tracemalloc.start()
    hibi_s()
    figures = {
        "speedup": theirs["seconds"] / ours_s,
        "hibi_s": ours_s,
        "pelicun_s": theirs["seconds"],
        "hibi_allocated_mb": tracemalloc.get_traced_memory()[1] / 1e6,
        "pelicun_process_mb": theirs["peak_mb"],
    }
    report(figures, options.json)


if __name__ == "__main__":
    main()
