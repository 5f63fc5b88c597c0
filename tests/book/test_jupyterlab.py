"""A chapter in a live JupyterLab, where running a cell opens any folded output."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
CHAPTER = "01-trophic-analysis.ipynb"
ANSWERS = ["cannot tell you that a file was read backwards", "web.reverse()", "upside down:"]
OPTIONS = [
    "--no-browser",
    "--allow-root",
    "--ip=127.0.0.1",
    "--port=0",
    "--LabApp.expose_app_in_browser=True",
    # Nothing may be fetched from the internet.
    "--LabApp.news_url=",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]


@pytest.fixture
def address(tmp_path):
    shutil.copy(ROOT / "notebooks" / CHAPTER, tmp_path)
    folders = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"]
    variables = os.environ | dict.fromkeys(folders, str(tmp_path / "jupyter"))
    command = [sys.executable, "-m", "jupyterlab", *OPTIONS]
    with subprocess.Popen(command, cwd=tmp_path, env=variables) as server:
        try:
            while not list(tmp_path.glob("jupyter/jpserver-*-open.html")):
                assert server.poll() is None
                time.sleep(0.2)
            found = json.loads(next(tmp_path.glob("jupyter/jpserver-*.json")).read_text())
            yield f"{found['url']}lab/tree/{CHAPTER}?token={found['token']}"
        finally:
            server.terminate()


def test_a_solution_stays_hidden_when_everything_is_run(browser, address):
    page = browser.new_page(viewport={"width": 1200, "height": 20_000})  # so that all cells render
    page.goto(address)
    notebook = page.locator(".jp-Notebook")
    expect(notebook).to_contain_text("Exercise 1.4", timeout=120_000)
    page.evaluate("""async () => {
        await jupyterapp.shell.currentWidget.sessionContext.ready;
        await jupyterapp.commands.execute('notebook:clear-all-cell-outputs');
        await jupyterapp.commands.execute('notebook:run-all-cells') }""")
    outputs = notebook.get_by_text("Show what the solution prints")
    expect(outputs).to_have_count(4, timeout=120_000)
    assert notebook.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    assert [answer for answer in ANSWERS if answer in notebook.inner_text()] == []

    notebook.locator("summary", has_text="Solution 1.1").click()
    notebook.locator(".jp-InputPlaceholder", has_text="with solution():").first.click()
    outputs.first.click()
    for answer in ANSWERS:
        expect(notebook).to_contain_text(answer, use_inner_text=True)
    page.close()
