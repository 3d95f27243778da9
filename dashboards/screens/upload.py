"""Is my data in, and is it right?"""

import streamlit as st

from hibi.dashboards.screens import upload_files, upload_form
from hibi.dashboards.session import building_names, fetch, language, project, tell
from hibi.dashboards.widgets import answer
from hibi.surveys.kinds import kinds
from hibi.surveys.templates import SURVEYS, Dwelling, known_dwellings, survey_workbook
from hibi.surveys.xlsforms import xlsform

# Of a whole city, a template is blank until a building is chosen.
MOST_FILLED_IN = 20_000


def show() -> None:
    answer(tell("upload.answer"))
    files, form, templates = st.tabs(
        [tell(f"upload.{tab}") for tab in ("files", "form", "templates")]
    )
    with files:
        upload_files.show()
    with form:
        upload_form.show()
    with templates:
        _templates()


def _templates() -> None:
    building = st.selectbox(
        tell("column.building"),
        building_names(),
        None,
        placeholder=tell("common.all"),
        key="template_building",
        width=320,
    )
    store, chosen = project("upload"), language()
    query = "select count(*) as n from dwelling where coalesce(building = ?, true)"
    count = int(fetch(query, building)["n"].iloc[0])

    def dwellings() -> list[Dwelling]:
        return known_dwellings(store, building) if 0 < count <= MOST_FILLED_IN else []

    st.markdown(tell("upload.workbook_about", count=count if count <= MOST_FILLED_IN else 0))
    st.download_button(
        tell("upload.workbook"),
        lambda: survey_workbook(dwellings(), chosen),
        "survey.xlsx",
        on_click="ignore",
        icon=":material/download:",
    )
    st.markdown(tell("upload.xlsform_about"))
    with st.container(horizontal=True):
        for kind in SURVEYS:

            def form(kind: str = kind) -> bytes:
                return xlsform(kind, dwellings(), chosen)

            label = kinds()[kind].label[chosen]
            st.download_button(
                label.capitalize(),
                form,
                f"xlsform-{kind}.xlsx",
                on_click="ignore",
                icon=":material/download:",
            )
