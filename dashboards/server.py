"""Serve the dashboards on loopback."""

import os
import socket
from pathlib import Path

from hibi.errors import RefusedError
from hibi.sql.project import Project
from hibi.surveys.reading.limits import MOST_FILE_MB

HOST = "127.0.0.1"
USUAL_PORTS = range(8501, 8551)
# By default Streamlit listens on every interface, sends statistics and shows tracebacks.
SETTINGS = {
    "server.address": HOST,
    "server.headless": "true",
    "server.fileWatcherType": "none",
    "server.maxUploadSize": MOST_FILE_MB,
    "browser.gatherUsageStats": "false",
    "browser.serverAddress": HOST,
    "client.showErrorDetails": "none",
    "client.toolbarMode": "minimal",
    "runner.magicEnabled": "false",
    "theme.base": "light",
    "theme.primaryColor": "#1f5c8b",
}


def serve(project: Project, port: int | None) -> None:
    from streamlit.web import cli

    free = next(filter(_is_free, [port] if port else USUAL_PORTS), None)
    if free is None:
        raise RefusedError(f"Port {port or USUAL_PORTS[0]} is in use. Choose another with --port.")
    os.environ["HIBI_PROJECT"] = str(project.folder.resolve())
    flags = [f"--{name}={value}" for name, value in {**SETTINGS, "server.port": free}.items()]
    cli.main(["run", str(Path(__file__).with_name("app.py")), *flags], standalone_mode=False)


def _is_free(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) != 0
