"""Which buildings need the most?"""

import pandas as pd
import streamlit as st

from hibi.analytics.estimation import estimate
from hibi.dashboards import charts, owner_charts, sentences
from hibi.dashboards.screens import report_button
from hibi.dashboards.session import event_names, fetch, project, remembered_choice, tell
from hibi.dashboards.widgets import (
    answer,
    basis_line,
    damage_sentence,
    empty,
    show_table,
    two_figures,
)

MOST_DRAWN = 12
MOST_MAPPED = 2000
BY_NEED = """
    select *, row_number() over (
        order by list_position(['moderate', 'severe'], damage_class) desc nulls last,
            unusable_count desc, disrupted_count desc, unknown_count desc,
            person_days_p50 desc nulls last, building
    ) as need_rank
    from building_continuity where event is not distinct from ? order by need_rank
"""
DAMAGE = """
    select count(*) as surveyed_count, count(*) filter (grade >= 4) as severe_count,
        sum((door_state = 'jammed')::int) as jammed_count
    from dwelling_damage where event = ?
"""


def show() -> None:
    events = event_names()
    event = remembered_choice("event", events) if events else None
    buildings = fetch(BY_NEED, event)
    if buildings.empty:
        answer(tell("overview.welcome"))
        empty("overview.empty")
        return
    damage = fetch(DAMAGE, event)
    if event and (damage["surveyed_count"].any() or buildings["unusable_count"].any()):
        answer(sentences.use(buildings.filter(like="_count").sum()))
        st.markdown(damage_sentence(damage))
        report_button.show(list(buildings["building"]), event)
        _offer_estimates(buildings, event)
        st.altair_chart(owner_charts.use_by_building(buildings.head(MOST_DRAWN)), width="stretch")
    else:
        answer(tell("overview.unsurveyed"))
        empty("damage.empty")
    _ranking(buildings)
    _map(buildings.dropna(subset=["latitude_deg", "longitude_deg"]), len(buildings))
    if count := len(fetch("select 1 from data_finding where not is_checked")):
        st.page_link(
            st.session_state["pages"]["findings"],
            label=tell("findings.answer", count=count),
            icon=":material/flag:",
        )
    st.caption(tell("common.no_placard"))


def _offer_estimates(buildings: pd.DataFrame, event: str) -> None:
    is_seen = buildings["unknown_count"] < buildings["dwelling_count"]
    is_current = buildings["is_current"].astype("boolean")
    if due := int((~is_current.fillna(~is_seen)).sum()):
        st.info(tell("overview.due", count=due))
        if st.button(tell("overview.estimate"), type="primary"):
            with st.spinner(tell("estimate.working")):
                estimate(project(), None, event)
            st.rerun()


def _ranking(buildings: pd.DataFrame) -> None:
    st.markdown(f"**{tell('overview.ranking')}**")
    has_dates = buildings["finish_on"].notna().any()
    shown = buildings.assign(
        damage_class=buildings["damage_class"].fillna("ungraded"),
        labour_days=buildings["person_days_p50"].map(two_figures, na_action="ignore"),
        likely_cost_jpy=buildings["cost_jpy_p50"].map(two_figures, na_action="ignore"),
    )
    columns = [
        *("need_rank", "building", "building_name", "damage_class", "dwelling_count"),
        *("unusable_count", "labour_days", "likely_cost_jpy"),
        "finish_on" if has_dates else "finish_day_p50",
    ]
    show_table(shown, columns, "buildings", buildings)
    st.caption(tell("overview.ranking_note"))
    basis_line(*buildings["basis"])


def _map(placed: pd.DataFrame, count: int) -> None:
    if placed.empty:
        st.caption(tell("overview.no_places"))
        return
    st.markdown(f"**{tell('overview.map')}**")
    placed, picture = placed.head(MOST_MAPPED), st.container()
    if st.toggle(tell("overview.streets")):
        colours = [
            owner_charts.STATUS_COLOURS[status] if status != "unknown" else charts.GREY
            for status in (owner_charts.worst_status(row) for _, row in placed.iterrows())
        ]
        dots = placed[["latitude_deg", "longitude_deg"]].assign(colour=colours)
        picture.map(dots, latitude="latitude_deg", longitude="longitude_deg", color="colour")
    else:
        picture.altair_chart(owner_charts.places(placed), width="stretch")
    st.caption(tell("overview.map_note", shown=len(placed), count=count))
