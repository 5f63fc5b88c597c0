from collections import Counter
from importlib.resources import files

import numpy as np
import pytest

import trophiclab as tl


@pytest.mark.parametrize(
    ("name", "nodes", "edges", "incoherence"),
    [
        ("celegans", 297, 2345, 0.498464),
        ("celegans_chemical", 279, 2194, 0.550739),
        ("serengeti", 161, 592, 0.007072),
        ("political_blogs", 1490, 19025, 0.448470),
    ],
)
def test_size_and_incoherence(name, nodes, edges, incoherence):
    net = getattr(tl.datasets, name)()
    assert (net.n_nodes, net.n_edges, net.is_weighted) == (nodes, edges, False)
    assert tl.trophic_incoherence(net) == pytest.approx(incoherence, abs=1e-6)


@pytest.mark.parametrize(("name", "total"), [("celegans", 8819), ("celegans_chemical", 6394)])
def test_weights_are_kept_on_request(name, total):
    load = getattr(tl.datasets, name)
    weighted = load(weighted=True)
    assert weighted.adjacency.sum() == total
    assert (weighted.unweighted().adjacency != load().adjacency).nnz == 0


def test_the_serengeti_runs_from_the_eaten_to_the_eater():
    web = tl.datasets.serengeti().to_networkx()
    assert web.has_edge("Connochaetes taurinus", "Panthera leo")
    assert not web.has_edge("Panthera leo", "Connochaetes taurinus")
    assert web.in_degree("Acacia tortilis") == 0


def test_signals_run_from_sensory_neurons_to_motor_neurons():
    worm = tl.datasets.celegans_chemical()
    classes, levels = worm.attributes["class"], tl.trophic_levels(worm)
    assert Counter(classes.tolist()) == {"sensory": 83, "inter": 81, "motor": 115}
    sensory, inter, motor = (levels[classes == c].mean() for c in ("sensory", "inter", "motor"))
    assert sensory < inter < motor


def test_blogs_link_mostly_to_their_own_side():
    blogs = tl.datasets.political_blogs()
    leaning = blogs.attributes["leaning"]
    sources, targets = blogs.edges()
    assert Counter(leaning.tolist()) == {"liberal": 758, "conservative": 732}
    assert np.mean(leaning[sources] == leaning[targets]) > 0.9
    assert blogs.n_nodes - len({*sources, *targets}) == 266


def test_every_file_is_credited():
    folder = files("trophiclab.datasets")
    credits = (folder / "CREDITS.txt").read_text(encoding="utf-8")
    tables = [file.name for file in folder.iterdir() if file.name.endswith(".csv")]
    assert len(tables) == 8
    assert all(name in credits for name in tables)
