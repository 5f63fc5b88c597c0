"""Plot the means of a sweep."""

from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes

from ..study.estimates import mean

__all__ = ["plot_means"]


def plot_means(
    table: pd.DataFrame, x: str, y: str, *, ax: Axes | None = None, **style: Any
) -> Axes:
    """Plot the :func:`~trophiclab.mean` of column ``y`` at each ``x``, with its 95% interval.

    ``style`` goes to matplotlib's ``errorbar``. With seaborn, the same picture is
    ``sns.lineplot(table, x=x, y=y, errorbar=interval, err_style="bars")``.

    Examples
    --------
    >>> ax = plot_means(pd.DataFrame({"k": [1, 1, 2, 2], "m": [0, 1, 2, 3]}), "k", "m")
    >>> ax.lines[0].get_xydata().tolist()
    [[1.0, 0.5], [2.0, 2.5]]
    >>> plt.close(ax.figure)
    """
    means = {place: mean(values) for place, values in table.groupby(x)[y]}
    centres, halves = zip(*((e.value, e.high - e.value) for e in means.values()), strict=True)
    ax = ax or plt.subplots()[1]
    style = {"fmt": "o-", "elinewidth": 1, **style}
    ax.errorbar(list(means), centres, halves, **style)
    return ax
