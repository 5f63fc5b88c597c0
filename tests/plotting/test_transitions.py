import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrowPatch
from scipy.spatial.distance import cdist, pdist

import trophiclab as tl
from tests.reference import attractors as slow
from trophiclab.plotting import COLOURS, draw_transitions


@pytest.mark.parametrize(("n", "asymmetry", "dilution"), [(1, 0, 0), (6, 0, 0), (6, 1, 0.7)])
@pytest.mark.parametrize("spins", [False, True])
def test_the_drawing_is_the_transition_graph(n, asymmetry, dilution, spins):
    couplings = tl.diluted_couplings(n, asymmetry, dilution, rng=0)
    ax = draw_transitions(couplings, zero_field="rest", spins=spins, ax=Figure().subplots())
    discs = [patch for patch in ax.patches if isinstance(patch, Circle)]
    states = [slow.state_of(int(disc.get_gid()), n, spins) for disc in discs]
    centres = [disc.center for disc in discs]
    assert len(set(states)) == 2**n
    assert pdist(centres).min() > 2 * discs[0].radius

    arrows = [patch._posA_posB for patch in ax.patches if isinstance(patch, FancyArrowPatch)]
    drawn = {tuple(states[i] for i in cdist(ends, centres).argmin(axis=1)) for ends in arrows}
    update = slow.updater(couplings.tolist(), "rest", spins)
    assert drawn == {(state, update(state)) for state in states if update(state) != state}

    colours = [to_hex(disc.get_facecolor()).upper() for disc in discs]
    marked = {s for s, colour in zip(states, colours, strict=True) if colour == COLOURS["accent"]}
    assert marked == set().union(*slow.landscape(couplings.tolist(), "rest", spins))


def test_too_many_states_are_refused():
    with pytest.raises(ValueError, match=r"2\^9 states, too many"):
        draw_transitions(np.eye(9))
