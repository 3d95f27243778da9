"""How bad is it, over all buildings?"""

import altair as alt
import streamlit as st

from hibi.dashboards import charts
from hibi.dashboards.session import event_names, fetch, remembered_choice, tell
from hibi.dashboards.widgets import answer, answer_damage, basis_line, empty, numeral, show_table

MOST_DRAWN = 30


def show() -> None:
    events = event_names()
    event = remembered_choice("event", events) if events else None
    query = """
        from building_summary where event is not distinct from ?
        order by severe_count desc nulls last, worst_grade desc nulls last, building
    """
    buildings = fetch(query, event)
    if buildings.empty:
        answer(tell("overview.welcome"))
        empty("overview.empty")
        return
    if buildings["surveyed_count"].any():
        answer_damage(buildings)
        _grades(list(buildings["building"][:MOST_DRAWN]), event)
        st.caption(tell("damage.grades"))
    else:
        answer(tell("overview.unsurveyed"))
        empty("damage.empty")
    basis_line(*buildings["basis"])
    columns = [
        "building",
        "building_name",
        "dwelling_count",
        "surveyed_count",
        "severe_count",
        "jammed_count",
    ]
    show_table(
        buildings,
        [*columns, "damage_class", "actual_person_days", "worksheet_person_days"],
        "buildings",
    )
    if count := len(fetch("select 1 from data_finding where not is_checked")):
        st.page_link(
            st.session_state["pages"]["findings"],
            label=tell("findings.answer", count=count),
            icon=":material/flag:",
        )
    st.caption(tell("common.no_placard"))


def _grades(buildings: list[str], event: str | None) -> None:
    query = """
        select building, grade, count(*) as dwellings from store.elevation
        where event = ? and list_contains(?, building) group by all
    """
    counts = fetch(query, event, buildings)
    counts = counts.assign(numeral=counts["grade"].map(numeral), order=-counts["grade"].fillna(-1))
    chart = (
        alt.Chart(counts)
        .mark_bar(stroke=charts.GREY, strokeWidth=0.5)
        .encode(
            alt.X("dwellings:Q", title=tell("column.dwelling_count"), axis=alt.Axis(tickMinStep=1)),
            alt.Y("building:N", sort=buildings, title=None),
            charts.grade_colour(bool(counts["grade"].isna().any())),
            alt.Order("order:Q"),
            tooltip=[
                alt.Tooltip("building:N", title=tell("column.building")),
                alt.Tooltip("numeral:N", title=tell("column.grade")),
                alt.Tooltip("dwellings:Q", title=tell("column.dwelling_count")),
            ],
        )
    )
    st.altair_chart(chart, width="stretch", height=130 + 40 * counts["building"].nunique())
