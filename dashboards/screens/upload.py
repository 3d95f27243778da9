"""Is my data in, and is it right?"""

import streamlit as st

from hibi.dashboards.screens import upload_files, upload_form
from hibi.dashboards.session import building_names, language, project, tell
from hibi.dashboards.widgets import answer
from hibi.surveys.kinds import kinds
from hibi.surveys.templates import SURVEYS, known_dwellings, survey_workbook
from hibi.surveys.xlsforms import xlsform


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
    dwellings = [d for d in known_dwellings(project(), None) if building in (None, d[0])]
    chosen = language()
    st.markdown(tell("upload.workbook_about", count=len(dwellings)))
    st.download_button(
        tell("upload.workbook"),
        lambda: survey_workbook(dwellings, chosen),
        "survey.xlsx",
        on_click="ignore",
        icon=":material/download:",
    )
    st.markdown(tell("upload.xlsform_about"))
    with st.container(horizontal=True):
        for kind in SURVEYS:

            def form(kind: str = kind) -> bytes:
                return xlsform(kind, dwellings, chosen)

            label = kinds()[kind].label[chosen]
            st.download_button(
                label.capitalize(),
                form,
                f"xlsform-{kind}.xlsx",
                on_click="ignore",
                icon=":material/download:",
            )
