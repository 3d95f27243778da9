"""The script that Streamlit runs for every page."""

import streamlit as st

from hibi.dashboards.screens import (
    analysis,
    calibration,
    damage,
    findings,
    history,
    overview,
    repair,
    response,
    upload,
)
from hibi.dashboards.session import choose_language, tell
from hibi.dashboards.widgets import show_refusal
from hibi.errors import RefusedError

SCREENS = {
    "overview": overview.show,
    "damage": damage.show,
    "repair": repair.show,
    "response": response.show,
    "analysis": analysis.show,
    "calibration": calibration.show,
    "upload": upload.show,
    "findings": findings.show,
    "history": history.show,
}
STYLE = """<style>
[data-testid=stMainBlockContainer] { padding-top: 4.5rem; max-width: 1400px; }
h3 { font-size: clamp(1.2rem, 2.4vw, 1.6rem) !important; }
</style>"""

st.set_page_config(page_title="Hibi", layout="wide")
st.html(STYLE)
choose_language()
st.session_state["pages"] = {
    name: st.Page(show, title=tell(f"page.{name}"), url_path=name, default=name == "overview")
    for name, show in SCREENS.items()
}
try:
    st.navigation(list(st.session_state["pages"].values()), position="top").run()
except RefusedError as refusal:
    show_refusal(refusal)
