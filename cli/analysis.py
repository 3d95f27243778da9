"""Commands that analyse a building."""

from itertools import product
from pathlib import Path
from typing import Annotated, Literal

import typer

from hibi.cli.common import (
    DEFAULT_FOLDER,
    EventOption,
    FormatOption,
    ProjectOption,
    numbers_in,
    print_query,
    progress_bar,
    say,
)
from hibi.cli.motions import AzimuthOption, ComponentOption, DtOption, UnitOption, ZoneOption

app = typer.Typer()

BuildingArgument = Annotated[
    Path, typer.Argument(metavar="BUILDING.toml", help="The building file.")
]
PDeltaOption = Annotated[bool, typer.Option("--p-delta", help="Let gravity act through the sway.")]
RUNS = """
    select run_id, building, rigid_zones, has_strength_loss, motion_scale, damping, period_s,
        status, peak_drift_rad, shear_failure_count, end_time_s, failed_member, motion_basis,
        is_adopted
    from run
"""


@app.command()
def simulate(
    building_file: BuildingArgument,
    project: ProjectOption = DEFAULT_FOLDER,
    motion: Annotated[
        list[Path] | None, typer.Option(metavar="FILE...", help="Records, in time order.")
    ] = None,
    synthetic: Annotated[
        int | None,
        typer.Option(metavar="SEED", min=0, help="Use a record fitted to the code spectrum."),
    ] = None,
    zone: ZoneOption = 1.0,
    foreshock: Annotated[
        bool, typer.Option("--foreshock", help="Put a synthetic foreshock first.")
    ] = False,
    azimuth: AzimuthOption = None,
    component: ComponentOption = None,
    dt: DtOption = None,
    unit: UnitOption = None,
    scale: Annotated[str, typer.Option(help="Factors on the motion, such as 0.5,0.7.")] = "1",
    damping: Annotated[str, typer.Option(help="Shares of critical, such as 0.03,0.05.")] = "0.05",
    rigid_zones: Annotated[
        Literal["face", "quarter-depth", "both"],
        typer.Option(help="To the face, or D/4 short of it."),
    ] = "face",
    strength_loss: Annotated[
        Literal["no", "yes", "both"],
        typer.Option(help="Whether walls lose strength after their peak."),
    ] = "no",
    damping_type: Annotated[
        Literal["initial", "tangent"], typer.Option(help="The stiffness that it follows.")
    ] = "initial",
    p_delta: PDeltaOption = False,
    step: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="The analysis' time step.")
    ] = None,
    event: EventOption = None,
    adopt: Annotated[bool, typer.Option(help="Let a single run stand for the building.")] = True,
    cores: Annotated[
        int | None, typer.Option(min=1, help="How many to use; all by default.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Solve on this Dask cluster.")
    ] = None,
    form: FormatOption = "table",
) -> None:
    """Run and store a nonlinear time history. Lists of settings make a sweep, which resumes."""
    from hibi.analytics import motion_files, simulation
    from hibi.analytics.execution import Workers
    from hibi.analytics.inputs import DEFAULT_STEP_S, Motion, RunSettings, read_building_file
    from hibi.surveys.projects import open_or_create

    if bool(motion) == (synthetic is not None):
        raise typer.BadParameter("give either --motion FILE... or --synthetic SEED")
    zones: list[Literal["face", "quarter-depth"]] = (
        ["face", "quarter-depth"] if rigid_zones == "both" else [rigid_zones]
    )
    losses = [False, True] if strength_loss == "both" else [strength_loss == "yes"]
    cases = [
        RunSettings(rigid, loss, factor, share, damping_type, p_delta)
        for loss, rigid, factor, share in product(
            losses, zones, numbers_in(scale, "--scale"), numbers_in(damping, "--damping")
        )
    ]
    file = read_building_file(building_file)
    if synthetic is None:
        options = motion_files.MotionOptions(dt, unit, azimuth, component)
        records = motion_files.read_records(motion or (), options)
        shocks = motion_files.shocks_along(records, options, file.building.azimuth_deg)
    else:
        shocks = motion_files.synthetic_shocks(synthetic, zone, foreshock)
    say(f"{file.building.name} under {Motion(shocks).description}")
    with progress_bar("Analysing") as progress:
        run_ids = simulation.simulate(
            open_or_create(project),
            file,
            Motion(shocks),
            cases,
            event=event,
            dt_s=DEFAULT_STEP_S if step is None else step,
            adopts=adopt and len(cases) == 1,
            workers=Workers(cores, scheduler),
            progress=progress,
        )
    print_query(project, f"{RUNS} where list_contains(?, run_id) order by run_id", form, [run_ids])
    if file.building.assumed:
        say(f"Assumed inputs: {len(file.building.assumed)}. The view run_assumption lists them.")


@app.command()
def runs(
    project: ProjectOption = DEFAULT_FOLDER,
    adopt: Annotated[
        int | None, typer.Option(metavar="RUN", help="Let this run stand for its building.")
    ] = None,
    form: FormatOption = "table",
) -> None:
    """List the stored runs."""
    if adopt is not None:
        from hibi.analytics.run_store import adopt_run
        from hibi.sql.project import Project

        adopt_run(Project(project), adopt)
    print_query(project, f"{RUNS} order by run_id", form)
