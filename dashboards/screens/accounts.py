"""Who has access, and what did they do?"""

import pandas as pd
import streamlit as st

from hibi.dashboards.session import project, tell
from hibi.dashboards.widgets import answer, show_table, word
from hibi.sql.accounts import AUDIT_COLUMNS, Accounts

MOST_LISTED = 1000


def show() -> None:
    accounts = Accounts(project("admin").folder)
    people = [
        (a.name, word("sign_in", a.role), ", ".join(sorted(a.buildings))) for a in accounts.all()
    ]
    answer(tell("accounts.answer", count=len(people)) if people else tell("accounts.none"))
    st.markdown(tell("accounts.about"))
    if people:
        columns = ["account", "role", "building"]
        show_table(pd.DataFrame(people, columns=columns), columns)
        st.markdown(f"**{tell('accounts.audit', count=MOST_LISTED)}**")
        show_table(
            pd.DataFrame(accounts.audit(MOST_LISTED), columns=AUDIT_COLUMNS), AUDIT_COLUMNS, "audit"
        )
