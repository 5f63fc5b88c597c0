"""Progress shows on long work, and leaves nothing in a notebook's outputs."""

import pytest

import trophiclab as tl
from trophiclab import _progress as progress

CELL = """
import time
import trophiclab as tl
from trophiclab import _progress as progress

progress.DELAY = 0.01
pause = 0.3

def trial(x, rng):
    time.sleep(pause)
    return {"y": 2 * x}

assert list(tl.sweep(trial, {"x": range(4)}, n_jobs=2).y) == [0, 2, 4, 6]
"""


def trial(rng):
    tl.sweep(lambda rng: {}, {}, replicates=7)
    return {}


def test_short_work_is_silent(capsys, monkeypatch):
    monkeypatch.setattr(progress, "DELAY", 600)
    monkeypatch.setattr(progress, "LOG_INTERVAL", 0)
    tl.sweep(trial, {}, replicates=3, n_jobs=1)
    assert capsys.readouterr() == ("", "")


def test_long_work_counts_its_own_trials_from_the_checkpoint_on(capsys, monkeypatch, tmp_path):
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(progress, "LOG_INTERVAL", 0)
    options = {"replicates": 3, "n_jobs": 1, "checkpoint": tmp_path / "sweep"}
    tl.sweep(trial, {}, **options)
    out, err = capsys.readouterr()
    assert "2/3" in err and "/7" not in err and not out
    tl.sweep(trial, {}, **options)
    err = capsys.readouterr().err
    assert "3/3" in err and "0/3" not in err
    tl.sweep(trial, {}, **options, progress=False)
    assert capsys.readouterr() == ("", "")


def test_a_notebook_shows_a_bar_only_to_a_reader_and_then_empties_it(tmp_path):
    manager = pytest.importorskip("jupyter_client.manager")
    kernel, client = manager.start_new_kernel(kernel_name="python3", cwd=tmp_path)

    def outputs(watched):
        """A front end allows input; nbclient and nbval do not."""
        messages = []
        reply = client.execute_interactive(
            CELL, allow_stdin=watched, stdin_hook=print, output_hook=messages.append, timeout=120
        )
        assert reply["content"]["status"] == "ok"
        return [m for m in messages if m["msg_type"] not in ("status", "execute_input")]

    try:
        stored, live = outputs(False), outputs(True)
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)
    assert stored == []
    kinds = [message["msg_type"] for message in live]
    assert kinds == ["display_data"] + ["update_display_data"] * (len(live) - 1)
    assert 'max="4"></progress>' in live[0]["content"]["data"]["text/html"]
    assert live[-1]["content"]["data"] == {}
