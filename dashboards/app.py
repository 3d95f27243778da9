"""The script that Streamlit runs for every page."""

from hibi.dashboards import menu

menu.run()
