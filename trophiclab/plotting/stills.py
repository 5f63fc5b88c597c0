"""A few frames of a figure with a slider, for wherever scripts cannot run, such as on paper."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from .style import COLOURS

MOMENTS = [0, 0.25, 0.55, 1]  # of the frames that are drawn, as shares of the slider's length
WIDTH, ROW_HEIGHT = 6.8, 1.9  # in inches


def draw_stills(panels: list[dict[str, Any]], frames: list[str], palette: list[str]) -> Figure:
    """A row for each panel, as `explorable.js` is given it, and a column for each moment."""
    chosen = sorted({round(moment * (len(frames) - 1)) for moment in MOMENTS})
    figure = Figure((WIDTH, ROW_HEIGHT * len(panels) + 0.2), layout="constrained")
    axes = figure.subplots(len(panels), len(chosen), squeeze=False)
    for row, panel in zip(axes, panels, strict=True):
        for ax, frame in zip(row, chosen, strict=True):
            _draw_frame(ax, panel, frame, palette)
        row[0].set_ylabel(panel["title"], size=9, parse_math=False)
    for ax, frame in zip(axes[0], chosen, strict=True):
        ax.set_title(frames[frame], loc="center", parse_math=False)
    return figure


def _draw_frame(ax: Axes, panel: dict[str, Any], frame: int, palette: list[str]) -> None:
    def now(series: list) -> np.ndarray:
        return np.array(series[frame % len(series)], int)

    x, y = now(panel["x"]), now(panel["y"])
    colours = [palette[int(state)] for state in panel["states"][frame]]
    across = np.sqrt(x.size)
    if panel["edges"]:
        ends = np.column_stack([x, y])[now(panel["edges"]).reshape(-1, 2)]
        is_backward = ends[:, 1, 1] > ends[:, 0, 1]  # y runs down the page
        inks = np.where(is_backward, COLOURS["accent"], COLOURS["baseline"]).tolist()
        ax.add_collection(LineCollection(list(ends), colors=inks, lw=0.3, alpha=0.5, zorder=0))
        ax.scatter(x, y, c=colours, s=(32 / across) ** 2, lw=0)
    else:
        ax.scatter(x, y, c=colours, s=(114 / across) ** 2, marker="s", lw=0)
    ax.set(xlim=(-30, 1030), ylim=(1030, -30), aspect=1, xticks=[], yticks=[], frame_on=False)
    ax.set_xlabel(panel["notes"][frame], size=8, parse_math=False)
