"""Each marking guide holds for every variant, and neighbours' variants differ.

`TROPHICLAB_SCALE=paper` checks 120 variants of each assignment, which takes most of an hour.
"""

import matplotlib.pyplot as plt
import numpy as np
import pytest

import trophiclab as tl
from trophiclab.teaching.cells import variant

from . import submissions as make

STUDENTS = ["", *(f"Student {i}" for i in range(tl.scaled(quick=2, paper=120)))]


def experiment(source, student, *only):
    """Run the model answer on a variant, less its tests, and give what it has defined."""
    namespace = {}
    with plt.rc_context():
        for key, cell in make.cells(variant(make.read(source), student)).items():
            if (
                cell.cell_type == "code"
                and not cell.metadata.nbgrader.grade
                and (key in only or not only)
            ):
                exec(cell.source.replace("plt.show()", "pass"), namespace)
    namespace["figures"] = [plt.figure(number) for number in plt.get_fignums()]
    plt.close("all")
    return namespace


def levels(figures, fractions, worm, neurons, HER_FRACTION, HER_F, **_):
    (seen, missed, _), (_, web, _) = (
        [np.array(line.get_ydata()) for line in ax.lines] for ax in figures[0].axes
    )
    F, six = tl.trophic_incoherence(worm), neurons.nlargest(6, "blame")
    return {
        "whole less seen": min(F - seen[:3]),
        "missed less whole": min(missed[:3] - F),
        "thin missed": min(missed[:2]),
        "thick missed": max(missed[3:]),
        "web missed": max(web),
        "whole less hers": F - HER_F,
        "her case": seen[fractions.index(HER_FRACTION)] - HER_F,
        "edges of six": six["edges"].median() / neurons["edges"].median(),
    }


def training(figures, shares, families, N_PATTERNS, **_):
    left, right = ([line.get_xydata() for line in ax.lines[:2]] for ax in figures[1].axes)
    uneven = [net.adjacency.sum(axis=0).std() for net in families["temperature"]]
    return {
        "trend": min(np.corrcoef(points.T)[0, 1] for points in left),
        "rewiring": max(abs(np.diff(points).mean()) for points in right),
        "few inputs": shares["projection"].loc[: N_PATTERNS // 3].mean(),
        "enough inputs": shares["projection"].loc[N_PATTERNS + 3 :].mean(),
        "cold is uneven": np.mean(uneven[:10]) / np.mean(uneven[-10:]),
    }


def recall(figures, reached, **_):
    negative, none, positive = (
        np.array([line.get_ydata() for line in ax.lines[:-1]]) for ax in figures[0].axes
    )
    means, cartoon = negative.mean(axis=0), reached.mean().to_numpy()
    perfect = np.array([curves[:, 0].mean() for curves in (negative, none, positive)])
    return {
        "plateau": means[2] / means[0],
        "half wrong": means[-1],
        "cartoon's stall": min(cartoon[:2]) - cartoon[2],
        "cartoon's hope": np.mean(cartoon - perfect),
        "negative less positive": means[2] - positive[:, 2].mean(),
        "apart from positive": tl.mean(negative[:, 2]).low - tl.mean(positive[:, 2]).high,
        "apart from none": tl.mean(negative[:, 2]).low - tl.mean(none[:, 2]).high,
    }


def spreading(results, DOSES, CASE, **_):
    lead = {T: (table["out_degree"] - table["lowest"]).mean() for T, table in results.items()}
    case = results[CASE].mean()
    return {
        "lead in layers": lead[0.1],
        "lead in the middle": lead[0.5],
        "lead in a tangle": lead[10],
        "unprotected": case["nobody"],
        f"saved at {CASE}": (300 * (case["nobody"] - case["lowest"]) - DOSES) / DOSES,
    }


def theory(tops, misfits, **_):
    narrow, _, wide = tops.drop(columns="theory").rsub(tops["theory"], axis=0).T.to_numpy()
    return {
        "wide gap": np.mean(abs(wide)),
        "narrow less wide": np.mean(narrow[:4] - wide[:4]),
        "strays at layer 1": sum(abs(one["layer 1"]) > 3 for one in misfits.values()),
    }


MEASURES = dict(zip(make.SOURCES, [levels, training, recall, spreading, theory], strict=True))
ANY = np.inf
# What each guide says, as the range or ranges in which a measure must lie.
GUIDES = {
    "whole less seen": [(0.03, ANY)],
    "missed less whole": [(0.1, ANY)],
    "thin missed": [(1, ANY)],
    "thick missed": [(0, 1)],
    "web missed": [(0, 0.6)],
    "whole less hers": [(0.05, ANY)],
    "her case": [(-0.08, 0.08), (0.12, ANY)],
    "edges of six": [(1.8, ANY)],
    "trend": [(0, 1)],
    "rewiring": [(0, 0.02)],
    "few inputs": [(0, 0.1)],
    "enough inputs": [(0.98, 1)],
    "cold is uneven": [(1, ANY)],
    "plateau": [(0.85, ANY)],  # Mere copying would give 0.6.
    "half wrong": [(-0.1, 0.1)],
    "cartoon's stall": [(0, ANY)],
    "cartoon's hope": [(0.2, ANY)],
    "negative less positive": [(0.3, ANY)],
    "apart from positive": [(0, ANY)],
    "apart from none": [(-ANY, 0.1)],
    "lead in layers": [(-0.05, 0.12)],
    "lead in the middle": [(-0.05, 0.12)],
    "lead in a tangle": [(-ANY, -0.1)],
    "unprotected": [(0.98, 1)],
    "saved at 0.1": [(1.9, 3)],
    "saved at 10": [(0, 1.5)],
    "wide gap": [(0, 0.08)],
    "narrow less wide": [(0.1, ANY)],
    "strays at layer 1": [(0, 2)],
}
each_assignment = pytest.mark.parametrize("source", make.SOURCES, ids=lambda path: path.stem)


def outside_the_guide(measures):
    return {
        name: value
        for name, value in measures.items()
        if not any(low <= value <= high for low, high in GUIDES[name])
    }


@each_assignment
def test_the_marking_guide_holds_for_each_variant_and_their_numbers_differ(source):
    found = {one: MEASURES[source](**experiment(source, one)) for one in STUDENTS}
    assert {one: faults for one in found if (faults := outside_the_guide(found[one]))} == {}
    assert len({str(measures) for measures in found.values()}) == len(STUDENTS)


@each_assignment
def test_a_class_gets_several_settings_and_a_student_keeps_theirs(source, capsys):
    def settings(student):
        seed = experiment(source, student, "given_1", "variant")["SEED"]
        return seed, capsys.readouterr().out

    seeds, printed = zip(*map(settings, [f"Student {i}" for i in range(30)]), strict=True)
    assert len(set(seeds)) == 30 and len(set(printed)) >= 5
    assert settings("Student 0") == (seeds[0], printed[0])
