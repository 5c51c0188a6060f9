"""Sending completion webhooks, signed as Standard Webhooks (standardwebhooks.com) specifies."""

import logging
import random
import ssl
from collections.abc import Collection
from typing import Any

import httpx
import sqlalchemy as sa
from standardwebhooks import Webhook

from runtime.settings import Settings
from store import webhooks
from store.batches import batch_state
from store.database import Database
from store.jobs import job_outcome
from store.values import Record, now, to_json

log = logging.getLogger(__name__)

MAX_ATTEMPTS = 9
BACK_OFF = 4
TIMEOUT_SECONDS = 10


def refusal(url: str, allowed_hosts: Collection[str]) -> str | None:
    """Why nothing may be sent to this URL, or None. It is read by the parser that would send it."""
    try:
        parsed = httpx.URL(url)
        host = parsed.raw_host.decode()
    except (httpx.InvalidURL, UnicodeError):
        return "Not a valid URL."
    port = parsed.port if parsed.port is not None else {"http": 80, "https": 443}.get(parsed.scheme, 0)
    if parsed.scheme not in ("http", "https") or not host or parsed.userinfo or not 0 < port < 2**16:
        return "Must be an http or https URL, without a user name or password."
    host = f"[{host.lower()}]" if ":" in host else host
    if host not in allowed_hosts and f"{host}:{port}" not in allowed_hosts:
        return "The operator has not listed this host in WARDROTA_WEBHOOK_HOSTS."
    return None


def send_due(database: Database, settings: Settings) -> None:
    while True:
        with database.read() as connection:
            if not webhooks.has_due_webhook(connection):
                return
        with database.write() as connection:
            if (hook := webhooks.claim_webhook(connection, hold_seconds=3 * TIMEOUT_SECONDS)) is None:
                return
            body = to_json(_event(connection, hook))
        # Checked again, since the operator may have taken the host off the list.
        error = refusal(hook.url, settings.webhook_hosts) or _post(hook, body)
        retry_in = None
        if hook.attempts < MAX_ATTEMPTS and error != _status_error(httpx.codes.GONE):
            retry_in = settings.webhook_retry_seconds * BACK_OFF ** (hook.attempts - 1) * random.uniform(1, 1.2)
        with database.write() as connection:
            webhooks.record_attempt(connection, hook.id, error, retry_in)
        ids = {"job_id": hook.job_id, "batch_id": hook.batch_id, "attempt": hook.attempts}
        if error:
            log.warning("webhook not delivered", extra=ids | {"cause": error})
        else:
            log.info("webhook delivered", extra=ids)


def _event(connection: sa.Connection, hook: sa.Row[Any]) -> Record:
    """Ids and figures, and no names: the receiver fetches the rest with its key."""
    if hook.job_id:
        kind, data = "job", job_outcome(connection, hook.job_id)
    else:
        kind, data = "batch", {"id": hook.batch_id, **batch_state(connection, hook.batch_id)}
    return {"type": f"{kind}.{data['status']}", "timestamp": data.pop("finished_at"), "data": data}


def _post(hook: sa.Row[Any], body: str) -> str | None:
    message_id, sent_at = f"msg_{hook.id}", now()
    headers = {
        "content-type": "application/json",
        "user-agent": "wardrota",
        "webhook-id": message_id,
        "webhook-timestamp": str(int(sent_at.timestamp())),
        "webhook-signature": Webhook(hook.secret).sign(message_id, sent_at, body),
    }
    # The system's certificates, where a hospital keeps its own authority. No proxy: that would be another host.
    verify = ssl.create_default_context()
    try:
        with (
            httpx.Client(verify=verify, timeout=TIMEOUT_SECONDS, follow_redirects=False, trust_env=False) as client,
            client.stream("POST", hook.url, content=body, headers=headers) as response,
        ):
            return None if response.is_success else _status_error(response.status_code)
    except httpx.HTTPError as error:
        return f"The request failed with {type(error).__name__}."


def _status_error(status: int) -> str:
    return f"The receiver answered {status:d}."
