"""Time a FEMA P-58 assessment in pelicun. `estimate.py` runs this in pelicun's own environment.

Arguments: floors, members on each floor, realisations. It prints JSON.
"""

import json
import resource
import sys
import time

import pandas as pd
from pelicun.assessment import Assessment

WALLS = ("B.10.44.001", "B.10.44.011", "B.10.44.021")
DATA = "PelicunDefault/FEMA P-58/{}.csv"


def assess(floors: int, members: int, realisations: int) -> float:
    """The median cost. Each member is a block, damaged on its own."""
    assessment = Assessment({"PrintLog": False, "Seed": 1})
    places = pd.MultiIndex.from_tuples([("PID", str(f + 1), "1") for f in range(floors)])
    drifts = {"Family": "lognormal", "Theta_0": 0.008, "Theta_1": 0.4, "Units": "rad"}
    each = members // len(WALLS)
    walls = {"Units": "ft2", "Location": "all", "Direction": "1", "Theta_0": 144.0 * each}
    assessment.calculate_damage(
        floors,
        {"SampleSize": realisations},
        {"marginals": pd.DataFrame(drifts, places)},
        {"marginals": pd.DataFrame(walls | {"Blocks": each}, WALLS)},
        [DATA.format("fragility")],
    )
    assessment.calculate_loss(("Cost", "Time"), [DATA.format("consequence_repair")], None, "fill")
    return float(assessment.aggregate_loss()[0]["repair_cost"].median())


if __name__ == "__main__":
    sizes = list(map(int, sys.argv[1:]))
    assess(*sizes[:2], 100)  # Loads its data, as Hibi's side has its own in memory
    started = time.perf_counter()
    cost = assess(*sizes)
    seconds = time.perf_counter() - started
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
    print(json.dumps({"seconds": seconds, "peak_mb": peak_mb, "median_cost": cost}))
