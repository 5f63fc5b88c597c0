"""The five assignments: right answers earn every mark, and wrong ones do not."""

import ast
import csv
import logging
import os
import sysconfig

import nbformat
import pytest
from nbgrader.api import Gradebook
from nbgrader.converters import Autograde, GenerateAssignment
from nbgrader.coursedir import CourseDirectory
from numpy.random import Generator, default_rng
from traitlets.config import Config

from trophiclab.teaching import notebooks
from trophiclab.teaching.feedback import ADVICE
from trophiclab.teaching.marks import grade

from . import answers
from . import submissions as make

each_assignment = pytest.mark.parametrize("source", make.SOURCES, ids=lambda path: path.stem)
LEVELS = make.SOURCES[0]
BORROWED = """
from trophiclab import trophic_levels as solve

def levels(edges, n):
    A = np.zeros((n, n))
    np.add.at(A, tuple(edges.T), 1)
    return solve(A)
"""

# Plausible slips: the test that must notice, and the edit to the model answer.
SLIPS = {
    "1-levels": [
        ("levels", "heights - floors[piece]", "heights - heights[0]"),
        ("levels", "identity[edges[:, 1]] - identity", "-identity[edges[:, 1]] + identity"),
        ("untidy", "    identity = ", "    edges = np.unique(edges, axis=0)\n    identity = "),
        ("untidy", "floors[piece]", "heights.min()"),
        ("blame", "(tails, halves,", "(tails, halves * (tails != heads),"),
        ("survey", "rng.permutation(len(edges))", "np.arange(len(edges))"),
        ("survey", "< round(", "< int("),
    ],
    "2-training": [
        ("layered", "rng.choice(", "np.random.default_rng(0).choice("),
        ("layered", "count, replace=False", "count"),
        ("projection", "A[:, neuron]", "A[neuron]"),
        ("has_learnt", "> 0", ">= 0"),
        ("controlled_trial", "tl.rewire(net, rng=rng)", "net"),
        ("controlled_trial", "tl.iterative_hebb(", "tl.hebb("),
    ],
    "3-recall": [
        ("evolve", "current @ W", "current @ abs(W)"),
        ("takeover", "range(1, len(A))", "range(1, 30)"),
        ("cue", "n_wrong, replace=False", "n_wrong"),
        ("cue", "rng.choice(len(patterns), 2, replace=False)", "[0, 1]"),
        ("recall", "garbled, 30", "garbled, 20"),
        ("recall", "rng.choice(shown, n_wrong, replace=False)", "shown[:n_wrong]"),
    ],
    "4-spreading": [
        ("risks", "infected | immune", "immune"),
        ("barrier", "(A.sum(axis=0) == 0) & ~immune", "A.sum(axis=0) == 0"),
        ("average", "rng.random(len(A))", "rng.random()"),
        ("average", "immune, alpha)\n        touched", "immune, 1)\n        touched"),
        ("vaccinate", "rng.random(net.n_nodes)", "np.arange(net.n_nodes) * 1.0"),
        ("vaccinate", "tl.classical_levels(net)", "tl.trophic_levels(net)"),
    ],
    "5-theory": [
        ("relay", "climb[-1] / np.sqrt(2 * load)", "climb[-1] / np.sqrt(2) / load"),
        ("limit", "optimize.brentq(growth, faintest, 1)", "relay(1, load, 1000)[-1]"),
        ("layer", "k, replace=False", "k"),
        ("layer", "rng.choice([-1, 1], width), np.sign", "0, np.sign"),
        ("stack", "firing[heard]", "lower[0, heard]"),
        ("misfit", "ddof=1", "ddof=0"),
    ],
}


def define(source, old="", new=""):
    """Run the imports and the model answers in this process, which is quicker than a kernel."""
    code = [cell for cell in make.read(source).cells if cell.cell_type == "code"]
    text = "\n".join(cell.source for cell in code if cell.metadata.nbgrader.solution)
    assert old in text
    namespace = {}
    exec(code[0].source.replace("use_style()", "") + "\n" + text.replace(old, new), namespace)
    return namespace


def questions(source):
    return notebooks.questions(make.read(source), written=False)


def passes(test, namespace):
    try:
        exec(test, dict(namespace))
    except (AssertionError, ValueError, IndexError):
        return False
    return True


def graded(source, folder, **handed_in):
    for student, notebook in handed_in.items():
        nbformat.write(notebook, folder / f"{student}.ipynb")
    grade(source, folder, folder / "marks.csv", timeout=300)
    with (folder / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["submission"].removesuffix(".ipynb"): row for row in csv.DictReader(file)}


def test_there_are_five_each_with_code_and_writing():
    assert len(make.SOURCES) == 5
    for notebook in map(make.read, make.SOURCES):
        written = notebooks.questions(notebook, written=True)
        assert sum(notebooks.questions(notebook, written=False).values()) == 12
        assert written == {"prediction": 2, "explanation": 6}
        assert all("Marking guide" in make.cells(notebook)[key].source for key in written)


@each_assignment
def test_the_student_copy_is_up_to_date(source):
    assert make.blank(source) == notebooks.student_copy(make.read(source)), "make assignments"


# The first two model answers are graded below, by the grade command and by nbgrader's own.
@pytest.mark.parametrize("source", make.SOURCES[2:], ids=lambda path: path.stem)
def test_the_model_answer_gets_full_marks(source):
    marks, notes = notebooks.run_tests(make.read(source), timeout=300)
    assert (sum(marks.values()), notes) == (12, [])


@each_assignment
@pytest.mark.filterwarnings("ignore:invalid value")
def test_another_method_passes_with_any_random_numbers(source):
    def with_own_dice(function):
        def call(*given):
            return function(*(dice if isinstance(a, Generator) else a for a in given))

        return call

    dice, namespace = default_rng(0), define(source)
    for name in make.functions(make.blank(source)):
        namespace[name] = with_own_dice(getattr(answers, name))
    for key in [*questions(source)] * 2:
        exec(make.cells(make.read(source))[key].source, dict(namespace))


def test_a_class_of_honest_and_dishonest_answers(tmp_path):
    """Grading begins with the model answer, and raises unless that gets full marks."""
    model, cheat = define(LEVELS), make.blank(LEVELS)
    for name in make.functions(cheat):
        test = make.visible_tests(LEVELS, name)[name]
        make.filled(cheat, **{f"{name}_code": make.hard_coded(test, name, model)})
    rows = graded(
        LEVELS,
        tmp_path,
        second=make.second_answer(LEVELS),
        blank=make.blank(LEVELS),
        hard_coded=cheat,
        borrower=make.filled(make.read(LEVELS), levels_code=BORROWED),
    )
    marks = {student: row["code"] for student, row in rows.items()}
    assert marks == {"second": "12", "blank": "0", "hard_coded": "0", "borrower": "7"}
    assert rows["blank"]["total"] == "0"
    assert rows["second"]["notes"] == ""
    assert "levels: AssertionError This calls trophiclab" in rows["borrower"]["notes"]


@each_assignment
def test_no_test_is_passed_by_a_blank_or_by_its_visible_answers(source):
    model, whole, tried = define(source), make.cells(make.read(source)), set()
    for name in make.functions(make.blank(source)):
        for key, visible in make.visible_tests(source, name).items():
            tried.add(key)
            cheat = make.hard_coded(visible, name, model)
            assert passes(f"{cheat}\n{visible}", model), key
            assert not passes(f"{cheat}\n{whole[key].source}", model), key
            stub = make.cells(make.blank(source))[f"{name}_code"].source
            with pytest.raises(NotImplementedError):
                exec(f"{stub}\n{whole[key].source}", dict(model))
    assert tried == set(questions(source))


@each_assignment
def test_from_scratch_is_enforced_wherever_it_is_asked_for(source):
    model, whole = define(source), make.cells(make.read(source))
    prose = "\n".join(cell.source for cell in whole.values() if cell.cell_type == "markdown")
    names = [
        name
        for name in make.functions(make.blank(source))
        if "**from scratch**" in prose.split(f"Write `{name}(")[1].split(".")[0]
    ]
    assert len(names) >= 2
    for name in names:
        borrow = (
            f"{name} = lambda *a, right={name}: (tl.as_network([[0, 1], [0, 0]]), right(*a))[1]"
        )
        for key in make.visible_tests(source, name):
            with pytest.raises(AssertionError, match="calls trophiclab"):
                exec(f"{borrow}\n{whole[key].source}", dict(model))


@each_assignment
def test_a_slip_that_costs_marks_fails_a_visible_test_with_a_message(source):
    visible = make.cells(make.blank(source))
    assert {key for key, _, _ in SLIPS[source.stem]} == set(questions(source))
    for key, old, new in SLIPS[source.stem]:
        with pytest.raises(AssertionError, match=r"\w+ \w+"):
            exec(visible[key].source, define(source, old, new))
            pytest.fail(f"{key} lets {new!r} through.")


@each_assignment
def test_the_hidden_tests_catch_the_same_slips_by_themselves(source):
    whole = make.cells(make.read(source))
    for key, old, new in SLIPS[source.stem]:
        hidden = whole[key].source.partition("### BEGIN HIDDEN TESTS")[2]
        assert not passes(hidden, define(source, old, new)), (key, new)


@each_assignment
def test_every_visible_test_says_what_it_checks_and_why_it_failed(source):
    visible = make.cells(make.blank(source))
    for key in questions(source):
        assert "Look at" in ADVICE.match(visible[key].source)[0].replace("\n#", ""), key
        nodes = ast.walk(ast.parse(visible[key].source))
        assert all(node.msg for node in nodes if isinstance(node, ast.Assert)), key


@pytest.mark.filterwarnings("ignore:Object of type")  # nbgrader's use of its database
def test_nbgraders_own_workflow_accepts_the_assignments(tmp_path, monkeypatch):
    source = make.SOURCES[1]
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)  # for alembic

    def put(notebook, *parts):
        path = tmp_path.joinpath(*parts, source.stem, source.name)
        path.parent.mkdir(parents=True)
        nbformat.write(notebook, path)

    course = CourseDirectory(root=str(tmp_path), assignment_id=source.stem)
    settings = {"config": Config({"Execute": {"timeout": 300}}), "log": logging.getLogger("course")}
    put(make.read(source), "source")
    GenerateAssignment(coursedir=course, **settings).start()
    released = make.read(tmp_path / "release" / source.stem / source.name)
    assert released.cells == make.blank(source).cells
    model = make.cells(make.read(source))
    solved = {f"{name}_code": model[f"{name}_code"].source for name in make.functions(released)}
    put(make.filled(released, **solved), "submitted", "model")
    Autograde(coursedir=course, **settings).start()
    with Gradebook(course.db_url) as book:
        assert book.find_submission(source.stem, "model").code_score == 12
