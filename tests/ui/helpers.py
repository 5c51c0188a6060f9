"""Wards for the pages' tests, and ways to read a page."""

import json

from ward import examples


def example(name):
    return json.loads(examples.path(name).read_text(encoding="utf-8"))


def grid_cell(page, nurse, day):
    return page.locator(".grid tr", has=page.get_by_text(nurse, exact=True)).locator("td").nth(day)


def saved_by(page, button):
    """The name and bytes of the file that a button saves."""
    with page.expect_download() as started:
        page.get_by_role("button", name=button, exact=True).click()
    return started.value.suggested_filename, started.value.path().read_bytes()


def overflow(page):
    return page.evaluate("document.documentElement.scrollWidth - document.documentElement.clientWidth")
