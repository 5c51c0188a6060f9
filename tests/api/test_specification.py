import re
from pathlib import Path

import pytest
import yaml

from api.specification import specification_text

pytestmark = pytest.mark.one_database


def test_the_committed_specification_is_current():
    committed = (Path(__file__).parents[2] / "openapi.yaml").read_text(encoding="utf-8")
    is_current = committed == specification_text()
    assert is_current, "run: python -m api.specification > openapi.yaml"


def test_every_example_request_is_accepted(client):
    paths = yaml.safe_load(client.get("/openapi.yaml").text)["paths"]
    bodies = {
        path: item["post"]["requestBody"] for path, item in paths.items() if "requestBody" in item.get("post", {})
    }
    assert len(bodies) == 4
    for path, body in bodies.items():
        for example in body["content"]["application/json"]["examples"].values():
            answer = client.post(path, json=example["value"])
            assert answer.status_code in (200, 201, 202), answer.text


def test_the_browser_is_served_with_all_its_assets(client):
    links = re.findall(r'(?:src|href)="(.*?)"', client.get("/docs").text)
    assert len(links) == 4
    for link in links:
        with client.get(f"/{link}") as asset:
            assert asset.status_code == 200
