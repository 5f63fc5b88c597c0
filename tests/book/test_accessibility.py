"""What axe finds wrong with a page, for a reader with a screen reader, a keyboard or poor sight."""

import pytest

from tests.book.screens import LAPTOP

PAGES = ["book/index", "notebooks/04-subset-presentation", "book/scorecard"]
PAGES += ["book/api", "book/api/recall"]


@pytest.mark.parametrize("mode", ["light", "dark"])
@pytest.mark.parametrize("name", PAGES)
def test_axe_finds_nothing(visit, faults, name, mode):
    page = visit(name, viewport=LAPTOP, color_scheme=mode)
    assert page.locator("html").get_attribute("data-theme") == mode
    assert faults(page) == {}


def test_axe_finds_faults_that_are_planted(visit, faults):
    page = visit("book/index", viewport=LAPTOP)
    planted = """<details><summary aria-label="Toggle">Show the code</summary>
        <table><tr><th></th><th>a</th></tr><tr><td>1</td><td>2</td></tr></table>
        <p style="color: #ddd">Faint words</p></details>"""
    page.locator("article h1").evaluate(
        "(h, html) => h.insertAdjacentHTML('afterend', html)", planted
    )
    assert set(faults(page)) == {
        "label-content-name-mismatch",
        "empty-table-header",
        "color-contrast",
    }
