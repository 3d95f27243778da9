"""The script that Streamlit runs for every page."""

import streamlit as st

from hibi.dashboards.screens import (
    analysis,
    calibration,
    continuity,
    damage,
    findings,
    history,
    overview,
    plan,
    repair,
    residents,
    response,
    upload,
)
from hibi.dashboards.session import choose_language, tell
from hibi.dashboards.widgets import show_refusal
from hibi.errors import RefusedError

# By who uses them. The owner's pages stand in the bar itself.
GROUPS = {
    "": {
        "overview": overview.show,
        "damage": damage.show,
        "continuity": continuity.show,
        "repair": repair.show,
        "plan": plan.show,
        "residents": residents.show,
    },
    "survey": {"upload": upload.show, "findings": findings.show, "history": history.show},
    "research": {
        "response": response.show,
        "analysis": analysis.show,
        "calibration": calibration.show,
    },
}
STYLE = """<style>
[data-testid=stMainBlockContainer] { padding-top: 4.5rem; max-width: 1400px; }
h3 { font-size: clamp(1.2rem, 2.4vw, 1.6rem) !important; }
h4 { font-size: clamp(1.05rem, 2vw, 1.25rem) !important; }
</style>"""

st.set_page_config(page_title="Hibi", layout="wide")
st.html(STYLE)
choose_language()
pages = st.session_state["pages"] = {
    name: st.Page(show, title=tell(f"page.{name}"), url_path=name, default=name == "overview")
    for screens in GROUPS.values()
    for name, show in screens.items()
}
menu = {
    group and tell(f"group.{group}"): [pages[name] for name in screens]
    for group, screens in GROUPS.items()
}
try:
    st.navigation(menu, position="top").run()
except RefusedError as refusal:
    show_refusal(refusal)
