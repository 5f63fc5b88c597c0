import os
import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.book.screens import PHONE, wait_for_maths

AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"
# The theme's switch between light and dark. axe takes its icon's tooltip for a visible label.
EXCLUDED = {"exclude": [".theme-switch-button"]}
# These two rules run only on request. None is turned off.
RULES = {rule: {"enabled": True} for rule in ("label-content-name-mismatch", "target-size")}


@pytest.fixture(scope="module")
def browser():
    names = [os.environ.get("TROPHICLAB_BROWSER"), "chromium", "chromium-browser", "google-chrome"]
    program = next(filter(None, map(shutil.which, filter(None, names))), None)
    if program is None:
        stop = pytest.fail if os.environ.get("TROPHICLAB_REQUIRE_BROWSER") else pytest.skip
        stop("no Chromium or Chrome on PATH; TROPHICLAB_BROWSER can name one")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser, site):
    """Open a page from disk on a phone. Any failed request or script error fails the test."""
    pages, faults = [], []

    def go(name, before="", anchor="", **options):
        page = browser.new_page(**{"viewport": PHONE} | options)
        page.route(re.compile("^https?:"), lambda route: route.abort())
        page.on("requestfailed", lambda request: faults.append(request.url))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.add_init_script(before)
        page.goto((site / f"{name}.html").as_uri() + anchor)
        pages.append(page)
        return page

    yield go
    for page in pages:
        page.close()
    assert faults == []


@pytest.fixture
def faults():
    """What axe finds wrong with a page."""
    if not AXE.is_file():
        stop = pytest.fail if os.environ.get("TROPHICLAB_REQUIRE_BROWSER") else pytest.skip
        stop("axe is missing; `make node_modules` installs it")

    def find(page):
        wait_for_maths(page)
        page.evaluate("""() => {
            for (const fold of document.querySelectorAll('article details')) fold.open = true;
            document.getAnimations().forEach((fade) => fade.finish()) }""")
        page.add_script_tag(path=AXE)
        # A page on disk cannot fetch its style sheets again, which is what preloading would do.
        options = {"rules": RULES, "resultTypes": ["violations"], "preload": False}
        found = page.evaluate("given => axe.run(...given)", [EXCLUDED, options])["violations"]
        return {fault["id"]: [node["html"] for node in fault["nodes"]] for fault in found}

    return find
