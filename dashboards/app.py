"""The script that Streamlit runs for every page."""

import streamlit as st

from hibi.dashboards.screens import damage, findings, history, overview, repair, response, upload
from hibi.dashboards.session import choose_language, tell
from hibi.dashboards.widgets import show_refusal
from hibi.errors import RefusedError

SCREENS = {
    "overview": overview.show,
    "damage": damage.show,
    "repair": repair.show,
    "response": response.show,
    "upload": upload.show,
    "findings": findings.show,
    "history": history.show,
}

st.set_page_config(page_title="Hibi", layout="wide")
choose_language()
st.session_state["pages"] = {
    name: st.Page(show, title=tell(f"page.{name}"), url_path=name, default=name == "overview")
    for name, show in SCREENS.items()
}
try:
    st.navigation(list(st.session_state["pages"].values()), position="top").run()
except RefusedError as refusal:
    show_refusal(refusal)
