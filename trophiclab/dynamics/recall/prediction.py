"""Predict recall from the wiring alone. Chapter 13 derives the map."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from ..._checks import Floats, flag, number, one_of, warn, whole
from ..._nodes import node_indices, nodes_to_watch
from ..._progress import Progress
from ...convert import NetworkLike, as_network
from ..learning.memory import Memory
from .ancestry import Ancestry, trace_back
from .mean_field import EXTRA_GAIN, N_LUCKS, Traits, advance
from .response import trained_noise

__all__ = ["Prediction", "predicted_recall"]

LUCKS = ndtri((np.arange(N_LUCKS) + 0.5) / N_LUCKS)  # the middle of each quarter of a normal law


@dataclass(frozen=True, repr=False, eq=False)
class Prediction:
    """What :func:`predicted_recall` expects of a turn of :func:`present`, over all patterns."""

    overlaps: Floats
    """Each neuron's expected overlap with the pattern shown, with a row after each step."""
    _names: tuple

    @property
    def performance(self) -> float:
        """The mean of the last row, which predicts :attr:`Recall.performance`."""
        return float(self.overlaps[-1].mean())

    def overlap(self, nodes: ArrayLike | None = None) -> Floats:
        """The time series of the mean overlap of ``nodes`` (or all)."""
        return self.overlaps[:, nodes_to_watch(nodes, self._names)].mean(axis=1)

    def __repr__(self) -> str:
        return f"Prediction(performance {self.performance:z.2f} after {len(self.overlaps)} steps)"


def predicted_recall(
    net: NetworkLike,
    nodes: ArrayLike,
    n_patterns: int,
    *,
    steps: int = 30,
    clamp: bool = False,
    no_inputs: str = "keep",
    margin: float = 1.0,
    max_sweeps: int = 400,
) -> Prediction:
    r"""Predict :func:`present` after :func:`iterative_hebb`, with no patterns and no training.

    In essence, each neuron's overlap :math:`m_j` follows the mean overlap :math:`u_j` of its
    inputs: :math:`m_j \leftarrow \mathrm{erf}(u_j / \sigma_j \sqrt 2)`, with :math:`\sigma_j^2`
    from :func:`neuron_noise`. Chapter 13 of the book adds three things. The old pattern competes
    with the new. A two-way edge sends a neuron its own echo. And inputs that listen to the same
    neurons err together, which makes some patterns lucky and lets a rival replace a faint one.
    Nothing is random or fitted. The cost is a pass over the edges for each step, and one over the
    paths of two edges.

    It is a mean-field theory, and predicts the mean over sets of random patterns. It does not cover
    noise or correlated patterns. It warns outside the range where chapter 13 tests it: 100 neurons
    or more, 2 to 70 patterns, up to 100 steps, fairly even weights, and lessons no larger than the
    margin, as they are when a neuron's inputs weigh less than N × ``margin`` in all.

    Parameters
    ----------
    net
        The wiring. An edge of weight 2 acts as two parallel synapses.
    n_patterns
        The number of random patterns stored.
    nodes, steps, clamp, no_inputs
        As in :func:`present`.
    margin, max_sweeps
        As in :func:`iterative_hebb`. One sweep is :func:`hebb`.

    Examples
    --------
    A stack of three layers can be steered from the bottom, and not from the top.

    >>> stack = np.kron(np.eye(3, k=1), np.ones((40, 40)))
    >>> predicted_recall(stack, range(40), n_patterns=5)
    Prediction(performance 1.00 after 30 steps)
    >>> predicted_recall(stack, range(80, 120), n_patterns=5)
    Prediction(performance 0.00 after 30 steps)

    The essence, in NumPy, after a single sweep of training. It leaves out the corrections.

    >>> from scipy.special import erf
    >>> from trophiclab import neuron_noise
    >>> m = 1.0
    >>> for layer in (1, 2):
    ...     m = erf(m / np.sqrt(2 * neuron_noise(40, 30, clarity=m**2, max_sweeps=1)))
    >>> prediction = predicted_recall(stack, range(40), n_patterns=30, max_sweeps=1)
    >>> top = prediction.overlap(range(80, 120))[-1]
    >>> print(f"{m:.2f} and {top:.2f}")
    0.61 and 0.58
    """
    if isinstance(net, Memory):
        raise ValueError("net is a Memory; give the network as it was before it was trained.")
    net = as_network(net)
    shown = node_indices("nodes", nodes, net.nodes)
    n_patterns = whole("n_patterns", n_patterns)
    steps = whole("steps", steps)
    tosses = one_of("no_inputs", no_inputs, ("keep", "random")) == "random"
    clamp = flag("clamp", clamp, "for whether `nodes` are held")
    margin = number("margin", margin, 0, above=True)
    max_sweeps = whole("max_sweeps", max_sweeps)
    n = net.n_nodes
    inputs, wiring = trace_back(net.adjacency)
    lessons = wiring.strength / n / margin  # what one lesson adds to a stability, in margins
    _warn_if_untested(wiring, net.n_edges, n_patterns, steps, lessons)
    traits = _traits(wiring, n_patterns, max_sweeps * lessons)
    unfed = np.flatnonzero(wiring.strength == 0)
    held = shown if clamp else shown[(wiring.strength[shown] == 0) & (not tosses)]

    # The network holds the old pattern, and the shown neurons are given the new one.
    state = np.zeros((5, n, N_LUCKS), np.float32)
    first, agree, differ, unrivalled, _ = state
    agree[:], differ[:], unrivalled[:] = 1, -1, 1
    state[:, unfed], state[:EXTRA_GAIN, shown] = 0, 1
    overlaps = np.empty((steps, n))
    with Progress("predicted_recall", steps, "step") as progress:
        for start, stop in progress.stretches(steps, inputs.weights.size + 50 * n):
            advance(inputs, traits, state.reshape(5, -1), unfed, held, overlaps[start:stop])

    # A neuron that took the first pattern, and never lets go, is right in one turn out of P.
    stuck = np.mean(np.sign(first) * unrivalled * (agree - differ) / 2, axis=1)
    overlaps += stuck / n_patterns
    return Prediction(overlaps, net.nodes)


def _traits(wiring: Ancestry, n_patterns: int, budgets: Floats) -> Traits:
    n_rivals = max(n_patterns - 2, 0)
    faint, clear, bow, unlearnt = trained_noise(wiring.n_inputs, n_patterns, budgets)
    traits = Traits(
        faint=faint,
        clear=clear,
        bow=bow,
        luck=np.sqrt(wiring.shared),
        takeover=wiring.shared * n_rivals / n_patterns,
        passing=wiring.shared * n_rivals,
        lasting=np.minimum(wiring.shared, wiring.round_trips) * n_rivals * unlearnt,
        echo=(n_patterns - 1) * wiring.round_trips,
        self_loop=(n_patterns - 1) * wiring.self_loop,
    )
    by_luck = Traits(*np.array(traits, np.float32).repeat(N_LUCKS, axis=1))
    by_luck.luck[:] *= np.tile(LUCKS, budgets.size)
    return by_luck


def _warn_if_untested(
    wiring: Ancestry, n_edges: int, n_patterns: int, steps: int, lessons: Floats
) -> None:
    fed = wiring.strength > 0
    evenness = wiring.n_inputs[fed].sum() / n_edges
    heavy = np.mean(lessons[fed] > 1 + 1e-9)
    limits = {
        f"there are {fed.size} neurons, not 100 or more": fed.size < 100,
        f"n_patterns is {n_patterns}, not 2 to 70": not 2 <= n_patterns <= 70,
        f"steps is {steps}, not 100 or fewer": steps > 100,
        f"the weights are so uneven that they act like {evenness:.0%} as many equal ones, not 60% "
        "or more (`unweighted()` makes them equal)": evenness < 0.6,
        f"a single lesson overshoots the margin in {heavy:.0%} of the neurons (raise `margin`, or "
        "scale the weights down)": heavy > 0.1,
    }
    if broken := [limit for limit, is_broken in limits.items() if is_broken]:
        warn(
            f"The theory is outside the range where it was tested: {'; '.join(broken)}. Check it "
            "against `iterative_hebb` and `present`."
        )
