"""Build the example project from the plain files in `building_d/`."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path

from hibi.analytics.inputs import Motion, RunSettings, read_building_file
from hibi.analytics.motion_files import MotionOptions, read_records, shocks_along, synthetic_shocks
from hibi.analytics.simulation import simulate
from hibi.sql.project import Project
from hibi.surveys.importing import import_files
from hibi.surveys.options import ImportOptions
from hibi.surveys.projects import open_or_create
from hibi.surveys.report import ImportReport

FOLDER = Path(__file__).parent / "building_d"
EVENT = "Kumamoto 2016"
KUMAMOTO_ZONE_FACTOR = 0.9
SEED = 1
FIELD_FILES = (
    "events.csv",
    "buildings.csv",
    "wall_survey.csv",
    "damage_quantities.csv",
    "repair_labour.csv",
)
STUDY_CASES = [
    RunSettings(rigid_zones, has_strength_loss, scale / 100, damping / 100)  # type: ignore[arg-type]
    for has_strength_loss, rigid_zones, scale, damping in product(
        (False, True), ("face", "quarter-depth"), range(50, 101, 10), range(3, 9)
    )
]


def build_demo(
    folder: Path,
    motion_files: Sequence[Path] = (),
    is_full: bool = False,
    progress: Callable[[float], None] = lambda _: None,
) -> tuple[Project, list[ImportReport]]:
    """`is_full` adds the study's 144 cases to the one that is adopted."""
    file = read_building_file(FOLDER / "d1.toml")
    if motion_files:
        records = read_records(motion_files, MotionOptions())
        shocks = shocks_along(records, MotionOptions(), file.building.azimuth_deg)
    else:
        shocks = synthetic_shocks(SEED, KUMAMOTO_ZONE_FACTOR, has_foreshock=True)
    project = open_or_create(folder)
    printed = ImportOptions(event=EVENT, basis="published")
    reports = [
        import_files(project, [FOLDER / name for name in FIELD_FILES], printed, by="demo"),
        import_files(
            project, [FOLDER / "correction_803.csv"], replace(printed, basis="derived"), by="demo"
        ),
    ]
    cases = [RunSettings(), *(STUDY_CASES if is_full else ())]
    simulate(project, file, Motion(shocks), cases, event=EVENT, adopts=True, progress=progress)
    return project, reports
