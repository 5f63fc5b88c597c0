"""The arrows and names of a small network, placed so that they keep out of each other's way.

Places on the page are complex numbers, in points from the lower left corner of the axes.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch
from matplotlib.patheffects import withStroke

from .._checks import Floats

SIDES = np.array([1, -1, 1j, -1j, 1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j])
LONGEST_NAME = 24


@dataclass
class Page:
    """Axes whose limits are set, with the nodes' positions and their diameters in points."""

    ax: Axes
    xy: Floats
    sizes: Floats
    curves: list[np.ndarray] = field(default_factory=list)

    def __post_init__(self) -> None:
        figure: Any = self.ax.figure.figure
        if engine := figure.get_layout_engine():  # Let the axes take their final size first.
            engine.execute(figure)
        box = points_across(self.ax)
        self.corner = complex(*box)
        self.places = self.ax.transLimits.transform(self.xy) * box @ [1, 1j]

    def arrow(self, i: int, j: int, colour: str, width: float, head: float, paired: bool) -> None:
        """Draw i → j on the gentlest curve that misses the other nodes, or comes nearest to it."""
        if i == j:  # A ring that peeps out from behind the node.
            ring = np.exp(1j * np.linspace(0, 2 * np.pi, 30)) + 1.1j - 0.6
            marker = np.column_stack([ring.real, ring.imag])
            size = 2.1 * self.sizes[i]
            self.ax.plot(*self.xy[i], marker=marker, ms=size, mfc="none", mec=colour, mew=width)
            return
        z = self.places
        t = np.linspace(0, 1, 40)
        bends = np.array([0.13, 0.25, 0.4] if paired else [0, 0.13, -0.13, 0.25, -0.25, 0.4, -0.4])
        curves = z[i] + (z[j] - z[i]) * (t - 2j * t * (1 - t) * bends[:, None])
        clearance = np.abs(curves[..., None] - z) - self.sizes / 2
        clearance[..., [i, j]] = np.inf
        scores = np.minimum(clearance.min(axis=(1, 2)), 0.9 * np.median(self.sizes))
        best = np.argmax(scores - self._overhang(curves).max(axis=1))
        self.curves.append(curves[best])
        arrow = FancyArrowPatch(self.xy[i], self.xy[j], connectionstyle=f"arc3,rad={bends[best]}")
        arrow.set(color=colour, lw=width, mutation_scale=head, clip_on=False)
        arrow.set_arrowstyle("-|>", head_width=0.19, head_length=0.48)
        arrow.shrinkA, arrow.shrinkB = self.sizes[i] / 2 + 1, self.sizes[j] / 2 + 1
        self.ax.add_artist(arrow)

    def names(self, nodes: Sequence[int], names: Sequence[str], font: float) -> None:
        """Write each name on the side of its node where it covers least."""
        ink = np.concatenate([[], *self.curves])
        centres = self.places
        halves = self.sizes * (0.5 + 0.5j)
        for i, whole in zip(nodes, names, strict=True):
            name = whole if len(whole) <= LONGEST_NAME else whole[: LONGEST_NAME - 1] + "…"
            half = font * (0.29 * len(name) + 0.55j)
            offsets = SIDES.real * half.real + 1j * SIDES.imag * half.imag
            offsets += SIDES / np.abs(SIDES) ** 2 * (self.sizes[i] / 2 + 3)
            # In a crowded row, a name may stand a line or two further off.
            offsets = np.r_[offsets, (offsets[2:4] * [[1.9], [2.8], [3.7]]).ravel()]
            spots = self.places[i] + offsets
            costs = _overlap(spots, half, centres, halves) + np.arange(spots.size)
            costs += 0.5 * _overlap(spots, half, ink, 1 + 1j)
            costs[SIDES.size :] += 25
            costs += 0.5 * self._overhang(spots + half) + 8 * self._overhang(spots - half)
            best = int(np.argmin(costs))
            leader = {"arrowstyle": "-", "lw": 0.4, "color": "0.3", "patchA": None}
            text = self.ax.annotate(
                name,
                tuple(self.xy[i]),
                (offsets[best].real, offsets[best].imag),
                textcoords="offset points",
                arrowprops=leader | {"shrinkA": 0.5 * font} if best >= SIDES.size else None,
            )
            text.set(size=font, ha="center", va="center", parse_math=False, usetex=False, zorder=4)
            text.set_path_effects([withStroke(linewidth=2.5, foreground="white")])
            centres = np.append(centres, spots[best])
            halves = np.append(halves, half)

    def _overhang(self, places: np.ndarray) -> Floats:
        """How far each place lies outside the axes."""
        x, y = np.clip(places.real, 0, self.corner.real), np.clip(places.imag, 0, self.corner.imag)
        return np.abs(places - (x + 1j * y))


def points_across(ax: Axes) -> Floats:
    """The width and height of the axes, in points."""
    return np.array(ax.bbox.size) * 72 / ax.figure.dpi


def _overlap(
    spots: np.ndarray, half: complex, centres: np.ndarray, halves: np.ndarray | complex
) -> Floats:
    """The area that a box at each spot shares with other boxes, all given by centre and corner."""
    apart = spots[:, None] - centres
    reach = half + halves
    wide = np.clip(reach.real - np.abs(apart.real), 0, 2 * np.real(halves))
    tall = np.clip(reach.imag - np.abs(apart.imag), 0, 2 * np.imag(halves))
    return (wide * tall).sum(axis=1)
