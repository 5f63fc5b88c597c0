import io

import networkx as nx
import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import trophiclab as tl
from trophiclab.plotting import COLOURS, draw_network, level_layout, networks

CHAIN = nx.DiGraph(["ab", "bc"])


def drawn(net, **options):
    ax = draw_network(net, ax=Figure().subplots(), **options)
    ax.figure.savefig(io.BytesIO(), dpi=40)
    return ax


def test_a_small_network_has_names_and_arrows_and_one_is_backward():
    graph = nx.DiGraph(["ab", "bc", "cd", "ac", "bd", "ad", "da"])
    ax = drawn(graph)
    assert [text.get_text() for text in ax.texts] == list("abcd")
    reds = [to_hex(arrow.get_edgecolor()) == COLOURS["accent"].lower() for arrow in ax.patches]
    assert (len(reds), sum(reds)) == (7, 1)
    assert np.array_equal(ax.collections[0].get_offsets(), level_layout(graph))
    assert ax.get_legend() is not None and drawn(graph, legend=False).get_legend() is None


def test_the_red_lines_are_those_that_point_down():
    ax = drawn(tl.datasets.celegans())
    lines = ax.collections[1]
    down = [end[1] < start[1] - 1e-6 for start, end in lines.get_segments()]
    assert [to_hex(c) == COLOURS["accent"].lower() for c in lines.get_colors()] == down
    assert len(down) == 2345 and not ax.texts


def test_says_when_it_draws_a_sample(monkeypatch):
    monkeypatch.setattr(networks, "MAX_DRAWN", 200)
    ax = drawn(tl.datasets.celegans())
    assert len(ax.collections[1].get_segments()) == 200
    assert ax.texts[0].get_text() == "200 of 297 nodes and 200 of 2,345 edges drawn"


def test_dollars_stay_text():
    name = r"$\nonsense{$"  # As a formula, this would stop the drawing.
    assert drawn(nx.DiGraph([(name, "b")])).texts[0].get_text() == name


@pytest.mark.parametrize(
    ("labels", "names"),
    [(False, ""), (np.True_, "abc"), ([2], "c"), ([], ""), ([True, False, True], "ac")],
)
def test_labels(labels, names):
    assert "".join(text.get_text() for text in drawn(CHAIN, labels=labels).texts) == names


@pytest.mark.parametrize(
    ("colours", "distinct"),
    [("red", 1), ((0.1, 0.2, 0.3), 1), (["red", "blue", "red"], 2), (np.array([0.1, 0.2, 0.3]), 3)],
)
def test_colours(colours, distinct):
    fills = drawn(CHAIN, colours=colours).collections[0].get_facecolors()
    assert len(np.unique(fills, axis=0)) == distinct


@pytest.mark.parametrize("colours", [["red", "blue"], "no such colour", 3, [1, 2], [0, np.nan, 1]])
def test_bad_colours(colours):
    with pytest.raises(ValueError, match="each of the 3 nodes"):
        drawn(CHAIN, colours=colours)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("matrix", [np.eye(1), np.eye(3), np.roll(np.eye(3), 1, axis=0)])
def test_networks_with_no_height(matrix):
    ax = drawn(matrix)
    assert len(ax.patches) + len(ax.lines) == np.count_nonzero(matrix)
    assert list(ax.get_yticks()) == [0]
