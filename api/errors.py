"""One shape for every refusal: RFC 9457 problem details."""

import logging
from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from flask import Flask, Response, g
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from store.database import UNAVAILABLE
from store.queue import InstanceGoneError, QueueFullError
from store.values import Record, to_json
from ward import InputTooLargeError, InvalidInputError, UnreadableJsonError, UnreadableWorkbookError
from ward.faults import Fault

log = logging.getLogger(__name__)

MEDIA_TYPE = "application/problem+json"
RETRY_LATER = {"Retry-After": "5"}


class ProblemError(Exception):
    def __init__(
        self,
        status: int,
        detail: str = "",
        *,
        errors: Sequence[Record] = (),
        headers: Mapping[str, str] | None = None,
        **members: Any,
    ) -> None:
        super().__init__(status)
        self.status, self.headers = status, headers
        if not detail:
            more = f" There are {len(errors):,} faults in all: see `errors`." if len(errors) > 1 else ""
            detail = errors[0]["detail"] + more
        self.members = {"detail": detail, **({"errors": errors} if errors else {}), **members}


def header_fault(name: str, detail: str) -> Record:
    return Fault("", detail).to_json() | {"header": name}


def parameter_fault(name: str, detail: str) -> Record:
    return Fault("", detail).to_json() | {"parameter": name}


def handle_errors(app: Flask) -> None:
    app.register_error_handler(Exception, _respond)


def _respond(error: Exception) -> Response:
    problem = _as_problem(error)
    body = {"type": "about:blank", "title": HTTPStatus(problem.status).phrase, "status": problem.status}
    body |= problem.members | {"request_id": g.request_id}
    return Response(to_json(body), problem.status, problem.headers, content_type=MEDIA_TYPE)


def _as_problem(error: Exception) -> ProblemError:
    if isinstance(error, ProblemError):
        return error
    if isinstance(error, InvalidInputError):
        unreadable = isinstance(error, UnreadableJsonError | UnreadableWorkbookError)
        status = 413 if isinstance(error, InputTooLargeError) else 400 if unreadable else 422
        return ProblemError(status, errors=[fault.to_json() for fault in error.faults])
    if isinstance(error, QueueFullError):
        return ProblemError(429, str(error), headers=RETRY_LATER)
    if isinstance(error, InstanceGoneError):
        return ProblemError(422, errors=[Fault("", "A ward that this request names has just been deleted.").to_json()])
    if isinstance(error, UNAVAILABLE):
        log.warning("database unavailable", extra={"request_id": g.request_id, "cause": type(error).__name__})
        return ProblemError(503, "The database is not available. Send the request again shortly.", headers=RETRY_LATER)
    if isinstance(error, HTTPException):
        return _from_http(error)
    log.error("request failed", exc_info=error, extra={"request_id": g.request_id})
    return ProblemError(500, "The service failed. Its log has the place, under this request's id.")


def _from_http(error: HTTPException) -> ProblemError:
    if isinstance(error, MethodNotAllowed):
        allowed = ", ".join(sorted(error.valid_methods or ()))
        return ProblemError(405, f"This path takes {allowed}.", headers={"Allow": allowed})
    if error.code == 404:
        return ProblemError(404, "There is nothing at this path. /docs lists the routes.")
    if query := getattr(error, "data", {}).get("messages", {}).get("query"):  # From flask-smorest's parser.
        return ProblemError(422, errors=[parameter_fault(name, text) for name in query for text in query[name]])
    return ProblemError(error.code or 500, error.description or "The request was not understood.")
