"""An id, a log line and two metrics for every request."""

import logging
import re
import secrets
import time

from flask import Flask, Response, g, request
from prometheus_client import CollectorRegistry, Counter, Histogram

log = logging.getLogger(__name__)

HTTP_METRICS = CollectorRegistry()
_REQUESTS = Counter(
    "wardrota_http_requests", "Requests answered.", ["method", "route", "status"], registry=HTTP_METRICS
)
_SECONDS = Histogram("wardrota_http_request_seconds", "Time to answer.", ["method", "route"], registry=HTTP_METRICS)

_METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS")
_PROBES = ("/healthz", "/readyz", "/metrics")
_ID_ARGUMENTS = ("job_id", "batch_id", "instance_id")


def observe_requests(app: Flask) -> None:
    app.before_request(_begin)
    app.after_request(_end)


def _begin() -> None:
    g.began = time.perf_counter()
    given = request.headers.get("X-Request-ID", "")
    g.request_id = given if re.fullmatch(r"[A-Za-z0-9_.:-]{1,64}", given) else secrets.token_hex(8)
    g.log_ids = {}


def _end(response: Response) -> Response:
    seconds = time.perf_counter() - g.began
    # The route's pattern, and never the path or query as sent, which could hold a name.
    route = request.url_rule.rule if request.url_rule else "unknown"
    method = request.method if request.method in _METHODS else "other"
    _REQUESTS.labels(method, route, response.status_code).inc()
    _SECONDS.labels(method, route).observe(seconds)
    fields = {"request_id": g.request_id, "method": method, "route": route, "status": response.status_code}
    fields |= {"ms": round(seconds * 1000, 1), "tenant": g.get("tenant"), **g.log_ids}
    fields |= {name: value for name, value in (request.view_args or {}).items() if name in _ID_ARGUMENTS}
    log.log(logging.DEBUG if route in _PROBES else logging.INFO, "request", extra=fields)
    response.headers["X-Request-ID"] = g.request_id
    return response
