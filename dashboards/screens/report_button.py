"""The report and the workbook for contractors, from any of the owner's pages."""

from collections.abc import Callable

import streamlit as st

from hibi.dashboards.quotation import quotation_workbook
from hibi.dashboards.report import MOST_BUILDINGS, report_html
from hibi.dashboards.session import current_visit, standing_in, tell


def show(buildings: list[str], event: str) -> None:
    visit, chosen = current_visit(), buildings[:MOST_BUILDINGS]

    def later(make: Callable[[list[str], str], bytes]) -> Callable[[], bytes]:
        """A download is made on another thread, which has no session."""

        def made() -> bytes:
            with standing_in(visit):
                return make(chosen, event)

        return made

    bar = st.session_state["actions_bar"]
    with bar.popover(tell("report.button"), icon=":material/print:"):
        if len(chosen) < len(buildings):
            st.caption(tell("report.first_only", count=len(chosen)))
        for key, make, name in (
            ("download", report_html, "hibi-report.html"),
            ("download_quantities", quotation_workbook, "hibi-quantities.xlsx"),
        ):
            st.download_button(
                tell(f"report.{key}"),
                later(make),
                name,
                on_click="ignore",
                icon=":material/download:",
            )
