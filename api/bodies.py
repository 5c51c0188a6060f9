"""Reading a request's body: its type and size first, and only then its bytes."""

from collections.abc import Iterable

from flask import request
from werkzeug.exceptions import ClientDisconnected

from api.errors import ProblemError
from ward import XLSX_MEDIA_TYPE, Fault, InputTooLargeError

_CHUNK = 2**20


def read_body(limit: int, *, workbook: bool = False) -> bytes:
    is_json = request.is_json
    if not (is_json or (workbook and request.mimetype == XLSX_MEDIA_TYPE)):
        other = f", or a workbook as {XLSX_MEDIA_TYPE}" if workbook else ""
        raise ProblemError(415, f"Send JSON with `Content-Type: application/json`{other}.")
    if request.headers.get("Content-Encoding", "identity").lower() != "identity":
        raise ProblemError(415, "Send the body without compression.", headers={"Accept-Encoding": "identity"})
    too_large = InputTooLargeError([Fault("", f"The request is too large: the limit is {limit // 2**20} MiB.")])
    if (request.content_length or 0) > limit:
        raise too_large
    chunks, size = [], 0
    try:
        # A chunked body declares no length, so it is counted as it comes.
        while chunk := request.stream.read(_CHUNK):
            chunks.append(chunk)
            if (size := size + len(chunk)) > limit:
                raise too_large
    except (OSError, ClientDisconnected):
        raise ProblemError(400, "The body was cut short, or its chunks are malformed.") from None
    return b"".join(chunks)


def merged(found_in_parsing: Iterable[Fault], found_in_checking: Iterable[Fault]) -> list[Fault]:
    """A value such as NaN is noticed by both, and is listed once."""
    faults = list(found_in_parsing)
    places = {fault.pointer for fault in faults}
    return faults + [fault for fault in found_in_checking if fault.pointer not in places]
