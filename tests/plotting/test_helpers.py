import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import seaborn as sns

from trophiclab.plotting import interval, plot_means, same_jitter, solution

TABLE = pd.DataFrame({"x": [1, 1, 1, 2, 2, 2], "y": [0, 1, 5, 2, 3, 3]})


def test_seaborn_draws_the_same_bars_as_plot_means():
    figure, (left, right) = plt.subplots(1, 2)
    plot_means(TABLE, "x", "y", ax=left)
    sns.lineplot(TABLE, x="x", y="y", errorbar=interval, err_style="bars", ax=right)
    assert np.allclose(left.collections[0].get_segments(), right.collections[0].get_segments())
    plt.close(figure)


def test_the_jitter_repeats_and_the_global_generator_is_left_alone():
    figure, axes = plt.subplots(1, 2)
    for ax in axes:
        np.random.random()  # noqa: NPY002
        before = np.random.get_state()  # noqa: NPY002
        with same_jitter():
            sns.stripplot(TABLE, x="x", y="y", ax=ax)
        np.testing.assert_equal(np.random.get_state(), before)  # noqa: NPY002
    first, second = (ax.collections[0].get_offsets() for ax in axes)
    assert np.array_equal(first, second) and np.ptp(first[:, 0]) > 0
    plt.close(figure)


def test_a_solution_prints_behind_its_fold_even_if_it_fails(monkeypatch, capsys):
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda data, **_: shown.append(data))
    with pytest.raises(KeyError), solution():
        print("</details> 42")
        raise KeyError
    assert capsys.readouterr().out == "" and shown[0]["text/plain"] == "</details> 42"
    assert shown[0]["text/html"].count("</details>") == 1
