"""Starting a roster from an example or from files."""

import io
import json

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.support.wards import night_ward
from tests.ui.helpers import saved_by
from ward import examples

pytestmark = pytest.mark.one_database


def upload(page, files):
    with page.expect_file_chooser() as opened:
        page.get_by_role("button", name="Choose ward files").click()
    opened.value.set_files([{"name": name, "mimeType": "", "buffer": data} for name, data in files.items()])


def test_an_example_is_rostered_by_keyboard_alone(page, run_jobs):
    page.goto("/ui/")
    demo = page.get_by_role("button", name="Demo")
    demo.wait_for()
    for _ in range(20):
        page.keyboard.press("Tab")
        if demo.evaluate("button => button === document.activeElement"):
            break
    page.keyboard.press("Enter")
    expect(page.locator("#verdict")).to_contain_text("Waiting its turn")

    run_jobs()

    expect(page.locator("#verdict")).to_contain_text("Every shift is covered")
    expect(page.locator("#announcer")).to_have_text("Every shift is covered")


def test_the_offered_workbook_and_utf16_json_become_one_batch(page, client):
    page.goto("/ui/")
    name, workbook = saved_by(page, "filled workbook")
    page.get_by_label("Algorithm").select_option("exact")

    upload(page, {name: workbook, "b.json": json.dumps(night_ward("病棟"), ensure_ascii=False).encode("utf-16")})

    expect(page.get_by_role("heading", name="Batch of 2 jobs")).to_be_visible()
    jobs = client.get("/v1/jobs").json["items"]
    assert [(job["ward"], job["options"]["algorithm"]) for job in jobs] == [("病棟", "exact"), ("7B", "exact")]


def test_a_dropped_file_is_rostered(page):
    page.goto("/ui/")
    dropped = page.evaluate_handle(
        "text => { const data = new DataTransfer(); data.items.add(new File([text], 'w.json')); return data; }",
        json.dumps(night_ward("Dropped")),
    )
    page.locator(".drop-zone").dispatch_event("drop", {"dataTransfer": dropped})
    expect(page.get_by_role("heading", name="Dropped")).to_be_visible()


def test_faults_are_placed_in_words_and_nothing_is_kept(page, client):
    faulty = night_ward()
    faulty["nurses"][1]["requests"] = [{"date": "2030-01-01", "want": "off"}]
    workbook = openpyxl.load_workbook(io.BytesIO(examples.workbook("demo")))
    workbook["Week"]["D5"] = "holyday"
    workbook.save(saved := io.BytesIO())
    page.goto("/ui/")

    good, bad = (json.dumps(ward).encode() for ward in (night_ward(), faulty))
    upload(page, {"good.json": good, "bad.json": bad, "bad.xlsx": saved.getvalue(), "cut.json": good[:20]})

    expect(page.get_by_role("alert")).to_contain_text(
        [
            "bad.json has 1 thing to mendNurse b, request 1, date: 2030-01-01 is outside the week",
            "bad.xlsx has 1 thing to mendSheet Week, cell D5: ",
            "cut.json has 1 thing to mendThe JSON is broken",
        ]
    )
    assert client.get("/v1/instances").json["items"] == []

    upload(page, {"bad.json": good})
    expect(page.get_by_role("heading", name="Nights")).to_be_visible()
