"""What the laboratory says of networks in general, on a hundred of them that nobody picked."""

from collections import Counter

from tests.book.laboratory.playing import call

HUNDRED = """(changes) => range(100).map((i) => {
    const memory = storyMemory({ ...changes, seed: 1000 + i });
    const shown = select("lowest", 100, 500);
    const end = endOf(memory, runOnce(memory, shown));
    const resist = ownMajority(memory.inputs, shown.map((isShown) => !isShown)) > 0;
    return { end, resist, cause: end === "switched" ? null : diagnose(memory, shown).cause } })"""


def test_three_in_four_switch_and_the_rest_have_the_cause_that_is_given(lab):
    runs = call(lab(), HUNDRED, {})
    causes = Counter(run["cause"] for run in runs)
    assert 65 <= causes[None] <= 85
    assert causes["close"] <= 5, "too many failures have no clear cause"

    # The control: if a group that resists were no cause, networks would switch as often with one.
    def share_switched(resist):
        ends = [run["end"] for run in runs if run["resist"] == resist]
        return ends.count("switched") / len(ends)

    assert share_switched(False) > 0.9 and share_switched(True) < 0.5


def test_the_two_ways_to_fail_work_on_95_networks_in_100(lab):
    page = lab()
    broken = page.evaluate("BROKEN")
    hinted = {"temperature": 100, "degree": 5}  # where the third puzzle's hint ends
    cases = [(broken["tangled"], "stuck", "outvoted"), (broken["thin"], "lost", "thin")]
    for changes, end, cause in [*cases, (hinted, "lost", "thin")]:
        runs = call(page, HUNDRED, changes)
        assert sum((run["end"], run["cause"]) == (end, cause) for run in runs) >= 95, changes


def test_it_is_the_bottom_that_fails_in_the_sparse_network(lab):
    """If the shown fifth is held to the face, the neurons above it take the face after all."""
    held = """() => mean(range(20).map((seed) => {
        const { inputs, weights, old, fresh } = storyMemory({ ...BROKEN.thin, seed });
        const hold = (state) => state.map((value, i) => (i < 100 ? fresh[i] : value));
        const step = (state) => update(inputs, weights, hold(state), Math.random);
        const end = range(30).reduce(step, old);
        return overlap(end.slice(100), fresh.slice(100)) }))"""
    assert call(lab(), held) > 0.4
