"""Waking workers through the broker.

A message says only "there is work". The database says which job is next, so a message that is lost costs a moment
until the next sweep, and one that comes twice costs nothing.
"""

import logging
import threading

from celery import Celery

QUEUE = "wardrota"
TASK = "wardrota.work"
MAX_RINGS = 16
"""The most workers that one request wakes. Any others notice at their next sweep."""

log = logging.getLogger(__name__)

# Without these a frozen broker holds its caller for more than half a minute.
_IMPATIENT = {"socket_timeout": 2, "socket_connect_timeout": 2, "max_retries": 0}


class Doorbell:
    """Connects on first use. Make one after a fork, or leave it unused until then."""

    def __init__(self, broker_url: str) -> None:
        self._url = broker_url
        self._celery = Celery(set_as_current=False)
        self._celery.conf.update(task_publish_retry=False, task_ignore_result=True)
        self._lock = threading.Lock()
        self._owed = 0
        self._sending = False
        self._failing = False

    def ring(self, times: int = 1) -> None:
        """Wake up to this many workers. Returns at once, whatever state the broker is in."""
        with self._lock:
            self._owed = min(self._owed + times, MAX_RINGS)
            if not self._sending:
                self._sending = True
                threading.Thread(target=self._send_owed, name="doorbell", daemon=True).start()

    def is_reachable(self) -> bool:
        try:
            with self._celery.connection_for_write(self._url, transport_options=_IMPATIENT) as connection:
                return bool(connection.default_channel.client.ping())
        except Exception:
            return False

    def _send_owed(self) -> None:
        while True:
            with self._lock:
                times, self._owed = self._owed, 0
                if not times:
                    self._sending = False
                    return
            try:
                with self._celery.connection_for_write(self._url, transport_options=_IMPATIENT) as connection:
                    for _ in range(times):
                        self._celery.send_task(TASK, queue=QUEUE, connection=connection)
                self._failing = False
            except Exception as error:
                if not self._failing:
                    log.warning("broker unavailable", extra={"cause": type(error).__name__})
                self._failing = True
