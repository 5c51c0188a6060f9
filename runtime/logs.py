"""Logs as one JSON object a line, holding ids and never what a caller sent."""

import json
import logging
import sys
import traceback
from datetime import UTC, datetime
from typing import Any

_STANDARD_FIELDS = {*vars(logging.makeLogRecord({})), "message", "asctime"}
_OUR_PACKAGES = ("api.", "cli.", "store.", "worker.")


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "pid": record.process,
        }
        if record.name.startswith(_OUR_PACKAGES):
            entry["event"] = record.getMessage()
            entry |= {name: value for name, value in vars(record).items() if name not in _STANDARD_FIELDS}
        elif record.name.startswith("gunicorn") and str(record.msg).startswith(("Invalid request", "Error handling")):
            # Gunicorn would quote the request, whose query may name a ward.
            entry["event"] = "request not understood"
        else:
            entry["event"] = record.getMessage()
        if record.exc_info and record.exc_info[0]:
            # An exception's message may quote a nurse's name. Its type and frames cannot.
            entry["exception"] = record.exc_info[0].__name__
            frames = traceback.extract_tb(record.exc_info[2])
            entry["traceback"] = [f"{frame.filename}:{frame.lineno} in {frame.name}" for frame in frames]
        return json.dumps(entry, default=str)


def configure_logs(level: str) -> None:
    """Send every logger to standard error. Libraries speak only of trouble."""
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(handlers=[handler], level=logging.ERROR if level == "error" else logging.WARNING, force=True)
    logging.captureWarnings(True)
    for package in _OUR_PACKAGES:
        logging.getLogger(package.rstrip(".")).setLevel(level.upper())
