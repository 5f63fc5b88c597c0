import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

import trophiclab as tl
from trophiclab.plotting import COLOURS, plot_overlap, plot_recall


def test_each_set_has_its_own_points_and_colour_and_the_stuck_line_is_drawn():
    table = pd.DataFrame({"F": [0.2, 0.9], "highest": [0.0, 0.1], "lowest": [0.8, 0.3]})
    ax = plot_recall(table, n_patterns=4)
    for points, name in zip(ax.collections, ["lowest", "highest"], strict=True):
        assert np.array_equal(points.get_offsets(), table[["F", name]])
        assert to_hex(points.get_facecolor()[0]) == COLOURS[name].lower()
    assert list(ax.lines[0].get_ydata()) == [0.25, 0.25]
    plt.close(ax.figure)
    with pytest.raises(ValueError, match="lowest"):
        plot_recall(table[["F"]])


def test_the_lines_are_the_overlap_of_the_chosen_nodes_even_with_one_pattern():
    recall = tl.present(tl.hebb(np.eye(10, k=1), np.ones(10)), [0], steps=4, rng=0)
    ax = plot_overlap(recall, [5, 6, 7])
    assert [line.get_ydata().tolist() for line in ax.lines] == (
        recall.overlap([5, 6, 7]).reshape(2, 4).tolist()
    )
    plt.close(ax.figure)
