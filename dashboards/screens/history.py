"""What was imported, by whom, and can it be taken back?"""

import pandas as pd
import streamlit as st

from hibi.dashboards.session import escaped, fetch, language, project, tell
from hibi.dashboards.widgets import answer, ask_name, download, empty, show_table
from hibi.surveys.history import forget_mapping, original_file, undo_imports
from hibi.surveys.kinds import kinds


def show() -> None:
    imports = fetch("from import_history where not is_built_in order by import_id desc")
    if imports.empty:
        empty("overview.empty")
        return
    standing = imports[imports["undone_by"].isna()]
    answer(tell("history.answer", count=len(standing), undone=len(imports) - len(standing)))
    if message := st.session_state.pop("history_message", None):
        st.success(message)
    labels = imports["kinds"].map(
        lambda names: ", ".join(kinds()[n].label[language()] for n in names.split(", ") if n)
    )
    columns = [
        "import_id",
        "file_name",
        "kinds",
        "row_count",
        "imported_by",
        "imported_at_utc",
        "undone_by",
        "sha256",
    ]
    show_table(imports.assign(kinds=labels), columns)
    download(imports, "import_history")
    _one_import(imports)
    mappings = fetch("from header_mapping order by header_text")
    if not mappings.empty:
        with st.expander(tell("history.mappings")):
            for header, field in mappings.itertuples(index=False):
                with st.container(horizontal=True, vertical_alignment="center"):
                    st.text(f"{header} → {field}")
                    st.button(
                        tell("history.forget"),
                        key=f"forget_{header}",
                        on_click=forget_mapping,
                        args=(project(), header),
                    )


def _one_import(imports: pd.DataFrame) -> None:
    by_number = imports.set_index("import_id")
    number = st.selectbox(
        tell("history.choose"),
        list(by_number.index),
        None,
        format_func=lambda number: f"{number}: {by_number['file_name'][number]}",
        placeholder=tell("history.choose_hint"),
        width=480,
    )
    if number is None:
        return
    store, name = project(), str(by_number["file_name"][number])
    with st.container(horizontal=True):
        st.download_button(
            tell("history.original"),
            lambda: original_file(store, int(number)).content,
            name.rpartition("/")[2],
            on_click="ignore",
            icon=":material/download:",
        )
        if pd.isna(by_number["undone_by"][number]):
            with st.popover(tell("history.undo"), icon=":material/undo:"):
                st.markdown(tell("history.undo_about", file=escaped(name)))
                by = ask_name()
                if st.button(tell("history.undo_confirm"), type="primary"):
                    undo_imports(store, [int(number)], by)
                    st.session_state["history_message"] = tell("history.undone", file=escaped(name))
                    st.rerun()
