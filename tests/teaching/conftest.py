import pytest

from trophiclab.teaching import marks
from trophiclab.teaching.cells import questions
from trophiclab.teaching.running import Run

from .course import Course


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path)


@pytest.fixture
def runs(monkeypatch):
    """Stand in for the kernel, where only the bookkeeping is tested, and count its runs."""
    seen = []

    def run(notebook, timeout):
        seen.append(notebook)
        return Run(questions(notebook, written=False), [], "")

    monkeypatch.setattr(marks, "run", run)
    return seen
