"""What in the data should a person check?"""

from typing import Any

import pandas as pd
import streamlit as st

from hibi.dashboards.session import escaped, fetch, project, tell
from hibi.dashboards.widgets import answer, ask_name, download, empty
from hibi.surveys.history import mark_findings

MOST_LISTED = 50


def show() -> None:
    findings = fetch("from data_finding order by building, floor, dwelling, rule")
    waiting, checked = findings[~findings["is_checked"]], findings[findings["is_checked"]]
    answer(tell("findings.answer", count=len(waiting)) if len(waiting) else tell("findings.none"))
    st.caption(tell("findings.about"))
    if findings.empty:
        if fetch("select 1 from building limit 1").empty:
            empty("overview.empty")
        return
    by = ask_name()
    if waiting["building"].nunique() > 1:
        building = st.selectbox(
            tell("column.building"),
            waiting["building"].dropna().unique(),
            None,
            placeholder=tell("common.all"),
            width=220,
        )
        waiting = waiting if building is None else waiting[waiting["building"] == building]
    for _, finding in waiting.head(MOST_LISTED).iterrows():
        _finding(finding, by)
    if len(waiting) > MOST_LISTED:
        st.caption(tell("findings.more", count=len(waiting) - MOST_LISTED))
    if len(checked):
        with st.expander(tell("findings.checked", count=len(checked))):
            for _, finding in checked.head(MOST_LISTED).iterrows():
                _finding(finding, by)
    download(findings, "data_finding")


def place_of(finding: "pd.Series[Any]") -> str:
    floor = tell("damage.of_floor", floor=finding["floor"]) if pd.notna(finding["floor"]) else None
    parts = [finding["building"], finding["dwelling"] if pd.notna(finding["dwelling"]) else floor]
    return escaped(" ".join(str(part) for part in parts if pd.notna(part)))


def _finding(finding: "pd.Series[Any]", by: str | None) -> None:
    name, is_checked = finding["finding_id"], bool(finding["is_checked"])
    with st.container(border=True):
        st.markdown(
            f"**{place_of(finding) or '–'}**  \n{escaped(finding[tell('findings.message_column')])}"
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            note = None
            if is_checked:
                parts = [
                    finding["checked_by"],
                    f"{finding['checked_at_utc']:%Y-%m-%d}",
                    finding["note"],
                ]
                st.caption(escaped(", ".join(part for part in parts if pd.notna(part))))
            else:
                label = tell("findings.note")
                note = st.text_input(
                    label, key=f"note_{name}", placeholder=label, label_visibility="collapsed"
                )
            if st.button(
                tell("findings.reopen" if is_checked else "findings.mark"), key=f"mark_{name}"
            ):
                mark_findings(
                    project(), [name], is_checked=not is_checked, note=note or None, by=by
                )
                st.rerun()
