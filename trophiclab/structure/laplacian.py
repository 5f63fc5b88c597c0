"""Solve the Laplacian system Λh = v for trophic levels, on shallow and deep networks alike.

The method is conjugate gradients throughout. Only the preconditioner changes: each is tried,
cheapest first, until it converges or falls behind the pace that would justify it.
"""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import sparse

from .._checks import Floats, Ints
from .._compiling import kernel
from ..errors import ConvergenceError
from .layering import tree_solver

Preconditioner = Callable[[Floats], Floats]

TOLERANCE = 1e-11  # of the correction to any level, relative to the depth of the network
WIDE = 1e6  # beyond this ratio of weights, the cheap preconditioners cannot see a light bridge


def solve(adjacency: sparse.csr_array) -> Floats:
    """The levels, with the lowest at 0 in each weak component."""
    n, weights = adjacency.shape[0], adjacency.data
    # Unsigned indices spare the kernels numba's test for negative ones.
    sources = np.repeat(np.arange(n, dtype=np.uint32), np.diff(adjacency.indptr))
    targets = adjacency.indices.view(np.uint32)
    lightest = weights.min()
    heaviest = weights.max()
    stiffness = np.broadcast_to(1.0, weights.size)  # equal weights cost no memory to read
    if lightest < heaviest:
        stiffness = np.where(sources == targets, 0, weights / heaviest)  # self-loops do not pull
    arrays = (sources, targets, stiffness)
    degrees, roots = _degrees_and_roots(*arrays, n)
    wide = heaviest / WIDE > lightest
    # An edge lost in rounding leaves some levels wherever they began, so a second start exposes it.
    guesses = [np.zeros(n), np.cos(np.arange(n))] if wide else [np.zeros(n)]
    for precondition, pace in _preconditioners(arrays, degrees, roots, wide):
        if not all(_conjugate_gradients(arrays, guess, precondition, pace) for guess in guesses):
            continue
        levels = _from_zero(guesses[0], roots)
        check = _from_zero(guesses[-1], roots)
        if np.abs(levels - check).max() < 1e-6 * (1 + levels.max()):
            whole = np.round(levels)
            is_near = np.abs(levels - whole).max() < 1e-4
            return whole if is_near and not _imbalance(*arrays, whole, 1.0).any() else levels
    raise ConvergenceError(
        "The trophic levels did not converge",
        f"the weights run from {lightest:g} to {heaviest:g}",
        "Narrow that range, by a logarithm or with `net.unweighted()`.",
    )


def _from_zero(levels: Floats, roots: Ints) -> Floats:
    floors = np.full(levels.size, np.inf)
    np.minimum.at(floors, roots, levels)
    return levels - floors[roots]


def _conjugate_gradients(
    arrays: tuple, levels: Floats, precondition: Preconditioner, pace: float
) -> bool:
    """Improve ``levels`` in place; give up once the error shrinks by less than ``pace`` a step."""
    residual = -_imbalance(*arrays, levels, 1.0)
    correction = precondition(residual)
    direction = correction.copy()
    size = _dot(residual, correction)
    allowed = 100 * np.sqrt(abs(size))
    while np.sqrt(abs(size)) <= allowed:
        if _is_settled(levels, correction, TOLERANCE):
            return True
        image = _imbalance(*arrays, direction, 0.0)
        curvature = _dot(direction, image)
        if not (curvature > 0 and size > 0):
            break
        _combine(levels, 1.0, direction, size / curvature)
        _combine(residual, 1.0, image, -size / curvature)
        correction = precondition(residual)
        previous = size
        size = _dot(residual, correction)
        _combine(direction, size / previous, correction, 1.0)
        allowed *= pace
    return False


def _preconditioners(
    arrays: tuple, degrees: Floats, roots: Ints, wide: bool
) -> Iterator[tuple[Preconditioner, float]]:
    n = degrees.size
    inverse = 1 / np.where(degrees > 0, degrees, 1)
    if not wide:
        yield (lambda residual: inverse * residual), 0.55
    directed = sparse.csr_array(
        (arrays[2], (arrays[0].view(np.int32), arrays[1].view(np.int32))), (n, n)
    )
    links = (directed + directed.T).tocsr()
    if not wide:
        coarse = tree_solver(links)
        yield (lambda residual: inverse * residual + coarse(residual)), 0.95
    # Tying the best-connected node of each component to the ground makes the matrix invertible.
    order = np.lexsort((-degrees, roots))
    anchors = order[np.unique(roots[order], return_index=True)[1]]
    diagonal = degrees.copy()
    diagonal[anchors] += 1 / inverse[anchors]
    grounded = sparse.csr_array(sparse.diags_array(diagonal) - links)
    n_loops = links.nnz / 2 - n + anchors.size
    if min(n, n_loops) > 3000:  # otherwise the direct solver is quick
        import pyamg

        # Classical interpolation copes with wide weights, but equal ones can make it divide by 0.
        solver = pyamg.ruge_stuben_solver(grounded, interpolation="classical" if wide else "direct")
        if np.isfinite(solver.levels[-1].A.data).all():
            yield solver.aspreconditioner(), 0.97
    if min(n, n_loops) <= 50_000:  # otherwise the factors may not fit in memory
        from scipy.sparse.linalg import splu

        try:
            yield splu(grounded.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0).solve, 0.9
        except RuntimeError:  # singular in floating point, which `solve` reports
            return


@kernel(fastmath={"reassoc", "contract"})
def _dot(x: Floats, y: Floats) -> float:
    """Unlike BLAS, this starts no threads."""
    total = 0.0
    for i in range(x.size):
        total += x[i] * y[i]
    return total


@kernel
def _combine(x: Floats, a: float, y: Floats, b: float) -> None:
    """x ← ax + by, with no temporary array."""
    for i in range(x.size):
        x[i] = a * x[i] + b * y[i]


@kernel
def _is_settled(levels: Floats, correction: Floats, tolerance: float) -> bool:
    depth = change = 0.0
    for i in range(levels.size):
        depth, change = max(depth, abs(levels[i])), max(change, abs(correction[i]))
    return change <= tolerance * (1 + depth)


@kernel
def _imbalance(sources: Ints, targets: Ints, weights: Floats, x: Floats, step: float) -> Floats:
    """Λx − step·v, edge by edge, so that A + Aᵀ is never formed."""
    out = np.zeros(x.size)
    for e in range(sources.size):
        i, j = sources[e], targets[e]
        pull = weights[e] * (x[j] - x[i] - step)
        out[j] += pull
        out[i] -= pull
    return out


@kernel
def _degrees_and_roots(
    sources: Ints, targets: Ints, weights: Floats, n: int
) -> tuple[Floats, Ints]:
    """Each node's total degree, and the first node of its weak component."""
    degrees = np.zeros(n)
    roots = np.arange(n).astype(np.uint32)
    for e in range(sources.size):
        a, b = sources[e], targets[e]
        degrees[a] += weights[e]
        degrees[b] += weights[e]
        while roots[a] != roots[b]:  # Rem's union-find: a root is below all its members
            if roots[a] < roots[b]:
                a, b = b, a
            parent = roots[a]
            roots[a] = roots[b]
            a = parent
    for i in range(n):
        roots[i] = roots[roots[i]]
    return degrees, roots
