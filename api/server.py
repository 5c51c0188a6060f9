"""The app under gunicorn."""

import atexit
import gc
import logging
import os
import shutil
import socket
import tempfile
from typing import Any

from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

from runtime.settings import Settings

THREADS = 8


def run_api(settings: Settings, listener: socket.socket, processes: int, *, loopback_only: bool) -> None:
    # The processes add up their metrics through files. The library looks for this variable when it is imported.
    folder = os.environ["PROMETHEUS_MULTIPROC_DIR"] = tempfile.mkdtemp(prefix="wardrota-metrics-")
    atexit.register(_remove, folder, os.getpid())
    from api.app import create_app

    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": processes,
        "worker_class": "gthread",
        "threads": THREADS,
        "timeout": 120,
        "graceful_timeout": 5,
        "logger_class": _SharedLog,
        "control_socket_disable": True,
    }
    app = create_app(settings, loopback_only=loopback_only)
    gc.freeze()  # Reading a batch sets off many collections, and each would walk all of the libraries.
    _Server(app, options).run()


class _Server(BaseApplication):
    def __init__(self, app: Any, options: dict[str, Any]) -> None:
        self._app = app
        self._options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        return self._app


class _SharedLog(Logger):
    """Passes gunicorn's messages to our handler, so that every line is JSON."""

    def setup(self, cfg: Any) -> None:
        self.error_log.propagate = True
        self.loglevel = logging.WARNING


def _remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:  # Forked processes run this too.
        shutil.rmtree(folder, ignore_errors=True)
