"""Commands for a project as a whole."""

from pathlib import Path
from typing import Annotated

import typer

from hibi.cli.common import (
    DEFAULT_FOLDER,
    FormatOption,
    ProjectOption,
    print_query,
    print_table,
    progress_bar,
    say,
)

app = typer.Typer()

PortOption = Annotated[
    int | None,
    typer.Option(min=1, max=65535, help="The port on this machine; 8501 or the next free one."),
]

DEMO_SUMMARY = """
    select building, surveyed_count as dwellings, severe_count as grade_iv,
        jammed_count as jammed_doors, round(actual_person_days, 1) as actual_days,
        round(worksheet_person_days, 1) as worksheet_days,
        round(simulated_person_days, 1) as simulated_days,
        round(grade_drift_correlation, 2) as grade_drift_correlation
    from building_summary where event = ? and building in ('D-1', 'D-2') order by building
"""
DEMO_ESTIMATE = """
    select building, count(*) as cases, round(max(match_ratio), 3) as best_match_in_sample,
        round(max(baseline_ratio), 3) as no_failure_match,
        round(max(person_days_p10)) as days_p10, round(max(person_days_p50)) as days_p50,
        round(max(person_days_p90)) as days_p90,
        round(max(cost_jpy_p50), -4)::bigint as cost_jpy_p50
    from calibration_case join building_estimate using (building, event)
    where event = ? and building in ('D-1', 'D-2') group by building order by building
"""
DEMO_USE = """
    select building, usable_count as usable, disrupted_count as disrupted,
        unusable_count as unusable, unknown_count as unknown, finish_day_p50
    from building_continuity where event = ? and building in ('D-1', 'D-2') order by building
"""


@app.command()
def demo(
    project: ProjectOption = DEFAULT_FOLDER,
    serve: Annotated[bool, typer.Option(help="Serve the dashboards afterwards.")] = True,
    full: Annotated[bool, typer.Option("--full", help="Run all of the study's cases.")] = False,
    motion: Annotated[
        list[Path] | None, typer.Option(metavar="FILE...", help="Real records, in time order.")
    ] = None,
    port: PortOption = None,
) -> None:
    """Build the example project, Building D, and serve it."""
    from hibi.examples.demo import EVENT, build_demo

    say("Building D: importing its survey and calibrating both wings.")
    say("The first run compiles the solver, which takes some seconds.")
    with progress_bar("Analysing") as progress:
        built, reports = build_demo(project, motion or (), full, progress)
    print_query(project, DEMO_SUMMARY, "table", [EVENT])
    print()
    print_query(project, DEMO_ESTIMATE, "table", [EVENT])
    print()
    print_query(project, DEMO_USE, "table", [EVENT])
    shaking = "the given records" if motion else "a synthetic motion"
    print("\nLabour is in person-days.")
    print(f"The simulation rests on {shaking}, and on assumed walls and damage curves.")
    print("D-2's estimate borrows D-1's rates, and both costs rest on an assumed day rate.")
    print("The finish rests on assumed waits and crews; the real one was due after 22 months.")
    print("The questionnaire's returns are synthetic.")
    print("\nFindings:")
    standing = built.query("from data_finding where not is_checked order by building, floor")
    raised = reports[0].findings
    mended = raised[~raised["finding_id"].isin(standing["finding_id"])]
    for findings, remark in ((mended, " Mended by correction_803.csv."), (standing, "")):
        for row in findings.fillna({"dwelling": ""}).to_dict("records"):
            place = row["dwelling"] or f"floor {row['floor']}"
            print(f"  {row['building']} {place}: {row['message']}{remark}")
    if serve:
        serve_dashboards(project, port)


@app.command()
def init(project: ProjectOption = DEFAULT_FOLDER) -> None:
    """Start an empty project."""
    from hibi.sql.project import Project
    from hibi.surveys.projects import open_or_create

    existed = Project(project).exists
    with open_or_create(project).reading():
        print(
            f"{project} holds a project already." if existed else f"Started a project in {project}."
        )


@app.command()
def sql(
    query: Annotated[str, typer.Argument(help="One statement. `show tables` lists the views.")],
    project: ProjectOption = DEFAULT_FOLDER,
    form: FormatOption = "table",
) -> None:
    """Run one read-only statement."""
    from hibi.sql.project import Project
    from hibi.sql.statements import run_statement

    result = run_statement(Project(project), query)
    columns = [column.to_pylist() for column in result.columns]
    print_table(result.column_names, list(zip(*columns, strict=True)), form)


@app.command("serve")
def serve_dashboards(project: ProjectOption = DEFAULT_FOLDER, port: PortOption = None) -> None:
    """Serve the dashboards to this machine only."""
    from hibi.dashboards.server import serve
    from hibi.surveys.projects import open_or_create

    serve(open_or_create(project), port)
