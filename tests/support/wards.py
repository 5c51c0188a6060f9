"""Small wards and requests for the service's tests."""

import base64
import copy
from datetime import date, timedelta

from api.schemas.samples import WARD
from ward import examples, read_json

SECRET = "whsec_" + base64.b64encode(b"a secret that only the tests use").decode()


def long_job(seconds=600):
    """A request that keeps a worker busy for minutes, unless its time limit ends it first."""
    options = {"algorithm": "boa", "time_limit_seconds": seconds, "boa": {"generations": 10_000, "population": 5_000}}
    return {"instance": read_json(examples.path("demo").read_bytes()), "options": options}


def small_ward(**fields):
    return copy.deepcopy(WARD) | fields


def night_ward(name="Nights", week=0):
    """Two nurses, and a week in which one works Thursday to Sunday nights and the other from Monday's day shift."""
    return {
        "ward": name,
        "week_start": str(date(2027, 1, 4) + timedelta(weeks=week)),
        "demand": [{"shift": "night", "min": [0, 0, 0, 1, 1, 1, 1]}, {"shift": "day", "min": [1, 1, 1, 0, 0, 0, 0]}],
        "nurses": [{"id": nurse, "grade": 1, "contract": [{"days": 3}, {"nights": 4}]} for nurse in "ab"],
    }


def submit(client, ward=None, headers=None, **fields):
    response = client.post("/v1/jobs", json={"instance": ward or small_ward(), **fields}, headers=headers)
    assert response.status_code == 202, response.text
    return response.json


def submit_batch(client, wards, headers=None, **fields):
    body = {"jobs": [{"instance": ward} for ward in wards], **fields}
    response = client.post("/v1/batches", json=body, headers=headers)
    assert response.status_code == 202, response.text
    return response.json


def faults(response, status=422):
    """A problem's details by pointer, or by parameter or header."""
    assert (response.status_code, response.mimetype) == (status, "application/problem+json"), response.text
    return {e.get("parameter") or e.get("header") or e["pointer"]: e["detail"] for e in response.json["errors"]}
