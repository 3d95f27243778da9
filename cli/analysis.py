"""Commands that analyse a building."""

from itertools import product
from pathlib import Path
from statistics import mean, stdev
from typing import Annotated, Literal

import typer

from hibi.cli.common import (
    DEFAULT_FOLDER,
    EventOption,
    FormatOption,
    ProjectOption,
    UnusedProjectOption,
    numbers_in,
    print_query,
    print_records,
    print_table,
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


@app.command()
def pushover(
    building_file: BuildingArgument,
    show: Annotated[
        Literal["floors", "curves", "events"],
        typer.Option(help="Each floor's peak, shear against drift, or the order of damage."),
    ] = "floors",
    to: Annotated[
        float, typer.Option(metavar="DRIFT", help="The roof's sway over the height, at the end.")
    ] = 0.01,
    steps: Annotated[int, typer.Option(min=1, max=5000, help="How many equal steps.")] = 400,
    reverse: Annotated[bool, typer.Option("--reverse", help="Push towards bay 1.")] = False,
    rigid_zones: Annotated[
        Literal["face", "quarter-depth"], typer.Option(help="To the face, or D/4 short of it.")
    ] = "face",
    strength_loss: Annotated[
        Literal["no", "yes"], typer.Option(help="Whether walls lose strength after their peak.")
    ] = "no",
    p_delta: PDeltaOption = False,
    _project: UnusedProjectOption = None,
    form: FormatOption = "table",
) -> None:
    """Push a building over under the Ai distribution, past its peak."""
    from hibi.analytics.inputs import RunSettings, read_building_file
    from hibi.analytics.pushover import pushover

    file = read_building_file(building_file)
    settings = RunSettings(rigid_zones, strength_loss == "yes", has_p_delta=p_delta)
    tables = pushover(file, settings, to, steps, reverse)
    shown = getattr(tables, show).astype(object)
    print_table(list(shown), shown.where(shown.notna(), None).to_numpy().tolist(), form)
    for first in tables.events.query("change == 'shear_failure'").head(1).to_dict("records"):
        drift = first["overall_drift_rad"]
        say(f"The first shear failure is of {first['member']}, at 1/{1 / drift:.0f} overall.")
    if tables.status != "completed":
        reached = tables.curves["overall_drift_rad"].iloc[-1]
        say(
            f"It ended early ({tables.status}) at {tables.failed_member}, at {reached:.4g} overall."
        )
    if file.building.assumed:
        say(f"Assumed inputs: {len(file.building.assumed)}. {file.name} lists them.")


@app.command()
def member(
    file: Annotated[Path, typer.Argument(help="A table with a rectangular column in each row.")],
    formula: Annotated[
        Literal["mean", "minimum"],
        typer.Option(help="For shear: the best estimate, or for design."),
    ] = "mean",
    decimal: Annotated[
        Literal["point", "comma"] | None, typer.Option(help="The decimal mark.")
    ] = None,
    _project: UnusedProjectOption = None,
    form: FormatOption = "table",
) -> None:
    """The flexural and shear strengths of columns, and which comes first."""
    from hibi.analytics.member_tables import member_rows

    rows = member_rows(file, formula, decimal)
    print_records(rows, form)
    ratios = [ratio for row in rows if (ratio := row.get("measured_over_computed"))]
    if len(ratios) > 1:
        say(
            f"Measured over computed, for {len(ratios)} members: mean {mean(ratios):.3f}, "
            f"coefficient of variation {stdev(ratios) / mean(ratios):.3f}."
        )
