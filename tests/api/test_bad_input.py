import io
import json

import pytest

from tests.support.rows import tables_in_use
from tests.support.wards import SECRET, faults, small_ward
from ward.limits import MAX_WARD_BYTES

pytestmark = pytest.mark.one_database

TEXT = json.dumps(small_ward())
ROUTES = {
    "/v1/instances": ("%s", ""),
    "/v1/jobs": ('{"instance": %s}', "/instance"),
    "/v1/batches": ('{"jobs": [{"instance": %s}]}', "/jobs/0/instance"),
    "/v1/evaluations": ('{"instance": %s, "assignments": []}', "/instance"),
}
EDITS = [
    ('"ward": "Maple"', '"ward": "Maple", "ward": "Oak"', "/ward"),
    ('"min": 1', '"min": NaN', "/demand/0/min"),
    ('"min": 1', '"min": 1e999', "/demand/0/min"),
    ('"min": 1', '"min": 1.5', "/demand/0/min"),
    ('"min": 1', '"min": true', "/demand/0/min"),
    ('"min": 1', f'"min": {"9" * 5000}', "/demand/0/min"),
    ("Nurse A", "Nurse\\u0000A", "/nurses/0/name"),
    ("Nurse A", "Nurse \\ud800", "/nurses/0/name"),
    ('"id": "b"', '"id": "a"', "/nurses/1/id"),
    ('"contract": [{"days": 5}]', '"patterns": {"11111": 0}', "/nurses/0/patterns/11111"),
    ('"grade": "Senior"', '"grade": "Matron"', "/nurses/0/grade"),
    ('"leave"', '"laeve"', "/nurses/0/laeve"),
    ('"leave"', '"\\udc00"', "/nurses/0/\\udc00"),
    ("2027-01-08", "2027-02-08", "/nurses/0/leave/0"),
]


def post(client, path, body, **options):
    return client.post(path, data=body, **{"content_type": "application/json"} | options)


@pytest.mark.parametrize("path", ROUTES)
def test_each_fault_is_listed_once_at_its_pointer_and_nothing_is_stored(client, database, path):
    envelope, prefix = ROUTES[path]
    for old, new, pointer in EDITS:
        answer = post(client, path, envelope % TEXT.replace(old, new, 1), headers={"Idempotency-Key": "k"})
        assert (list(faults(answer)), len(answer.json["errors"])) == ([prefix + pointer], 1), new[:40]
    for body in ("null", "[]", "7", '"text"', "{}", envelope % "null", envelope % "[1]", "[" * 40 + "]" * 40):
        assert faults(post(client, path, body))
    for body in (b"", b"{", TEXT[:-1], b"\xff\xfe\xfd", '{"ward": "Süd"}'.encode("cp1252")):
        assert faults(post(client, path, body), 400)
    assert tables_in_use(database) == set()


def test_faults_in_every_part_of_a_job_come_in_one_answer(client):
    ward = small_ward()
    ward["nurses"][1]["grade"] = "Matron"
    ward["nurses"][2]["requests"] = [{"date": "2027-01-05", "want": "off", "weight": float("nan")}]
    request = {"instance": ward, "options": {"seed": -1}, "webhook": {"url": "http://127.0.0.1/"}, "priority": 1}
    answer = client.post("/v1/jobs", json=request)
    assert faults(answer).keys() == {
        "/instance/nurses/1/grade",
        "/instance/nurses/2/requests/0/weight",
        "/options/seed",
        "/webhook/secret",
        "/priority",
    }
    assert "b" in [fault.get("nurse") for fault in answer.json["errors"]]


def test_any_json_value_in_any_field_of_a_request_is_answered_without_a_500(client):
    strays = [None, True, 1.5, "", "\x00", [], [None], {}, {"job_id": 1, "boa": 1, "url": [], "secret": "é"}]
    job = {"instance": small_ward()}
    for stray in strays:
        for name in ("instance", "instance_id", "rerun", "options", "baseline", "webhook"):
            for request in ({name: stray}, job | {name: stray}):
                assert client.post("/v1/jobs", json=request).status_code in (202, 422)
                batch = {"jobs": [request, stray], "options": {"boa": {}}, "chain": True, "on_invalid": "skip"}
                assert client.post("/v1/batches", json=batch).status_code in (202, 422)
        for name in ("jobs", "options", "chain", "on_invalid", "webhook"):
            assert client.post("/v1/batches", json={"jobs": [job], name: stray}).status_code in (202, 422)
        assert client.post("/v1/evaluations", json=job | {"assignments": stray}).status_code in (200, 422)


def test_a_job_needs_exactly_one_ward(client):
    stored = client.post("/v1/instances", json=small_ward()).json["id"]
    assert "not both" in faults(client.post("/v1/jobs", json={"instance": {}, "instance_id": stored}))["/instance_id"]
    assert '{"instance": WARD}' in faults(client.post("/v1/jobs", json=small_ward()))[""]


@pytest.mark.parametrize("path", ["/v1/instances", "/v1/jobs", "/v1/batches"])
def test_a_nurse_with_no_workable_pattern_is_refused_by_name(client, path):
    ward = small_ward()
    ward["nurses"][0]["pinned"] = [{"date": "2027-01-08", "shift": "day"}]
    envelope, prefix = ROUTES[path]
    detail = faults(post(client, path, envelope % json.dumps(ward)))[f"{prefix}/nurses/0"]
    assert all(words in detail for words in ('"a" has no workable pattern', "leave", "pinned"))


def test_json_is_read_in_the_encodings_that_tools_write(client):
    ward = small_ward(ward="Süd 病棟")
    for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"):
        stored = post(client, "/v1/instances", json.dumps(ward, ensure_ascii=False).encode(encoding))
        assert client.get(stored.headers["Location"]).json["instance"] == ward


def test_the_wrong_kind_of_request_gets_a_problem_with_its_own_status(client):
    answers = {
        404: client.get("/v1/jobs/7"),
        405: client.put("/v1/jobs"),
        415: post(client, "/v1/instances", TEXT, content_type="application/x-www-form-urlencoded"),
    }
    for status, answer in answers.items():
        assert (answer.status_code, answer.json["status"], answer.mimetype) == (
            status,
            status,
            "application/problem+json",
        )
    assert "POST" in answers[405].headers["Allow"]
    assert post(client, "/v1/instances", TEXT, headers={"Content-Encoding": "gzip"}).status_code == 415


def test_limits_are_named_and_a_large_body_is_not_read(client):
    stream = io.BytesIO(b" " * (MAX_WARD_BYTES + 1))
    answer = client.post("/v1/jobs", input_stream=stream, content_type="application/json")
    assert ("32 MiB" in faults(answer, 413)[""], stream.tell()) == (True, 0)
    assert "1,000" in faults(client.post("/v1/batches", json={"jobs": [{}] * 1001}))["/jobs"]
    assert "1,000" in faults(client.post("/v1/instances", json=small_ward(nurses=[{}] * 1001)))["/nurses"]
    padded = small_ward(metadata={"padding": "x" * MAX_WARD_BYTES})
    assert "32 MiB" in faults(client.post("/v1/batches", json={"jobs": [{"instance": padded}]}))["/jobs/0/instance"]


def test_a_webhook_must_be_on_a_listed_host_and_its_secret_is_never_shown(client):
    def answer(url, secret=SECRET):
        return client.post("/v1/jobs", json={"instance": small_ward(), "webhook": {"url": url, "secret": secret}})

    for url in ("http://unlisted.invalid/", "http://127.0.0.1@unlisted.invalid/", "ftp://127.0.0.1/", "http://[", ""):
        assert faults(answer(url)).keys() == {"/webhook/url"}
    refused = answer("http://127.0.0.1/", "hunter2")
    assert faults(refused).keys() == {"/webhook/secret"}
    accepted = answer("http://127.0.0.1/")
    assert accepted.json["webhook"]["status"] == "pending"
    assert "hunter2" not in refused.text
    assert SECRET not in accepted.text
