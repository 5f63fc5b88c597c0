"""Each teaching scene, played by mouse, finger or keyboard, shows what its words say."""

import re

import pytest
from playwright.sync_api import expect

from tests.book.laboratory.playing import (
    LAST_STEP,
    button,
    clock,
    drawn,
    marks,
    outcome,
    press,
    swipe,
)

TOUCH = {"has_touch": True, "is_mobile": True}


def test_the_neuron_fires_at_the_third_input(lab):
    page = lab(**TOUCH)
    button(page, "Input 1").tap()
    expect(outcome(page)).to_have_text("2 of its 5 inputs are firing, so the neuron is silent.")
    button(page, "Input 5").press("Space")
    expect(outcome(page)).to_contain_text("3 of its 5 inputs are firing, so the neuron fires.")
    expect(button(page, "Input 5")).to_have_attribute("aria-pressed", "true")
    assert marks(page, "svg", "firing") == 4


def test_a_finger_spoils_the_heart_and_it_mends(lab):
    page = lab("a-memory", **TOUCH)
    whole = drawn(page, "svg", "firing")
    swipe(page, "svg", (0.1, 0.9), (0.5, 0.1), (0.9, 0.9))
    expect(outcome(page)).to_contain_text("press Play")
    spoilt = marks(page, "svg", "wrong")
    assert spoilt > 20 and page.evaluate("scrollY") == 0
    press(page, "Play")
    expect(outcome(page)).to_contain_text(f"from {spoilt} to 0")
    assert drawn(page, "svg", "firing") == whole


def test_a_heart_that_is_mostly_spoilt_becomes_its_negative(lab):
    page = lab("a-memory", **TOUCH)
    swipe(page, "svg", *[(x, row / 12) for row in range(1, 11) for x in (0.01, 0.99)])
    press(page, "Play")
    expect(outcome(page)).to_contain_text("negative")
    assert marks(page, "svg", "wrong") == 180


def test_the_keyboard_scribbles(lab):
    page = lab("a-memory")
    page.get_by_role("application").focus()
    page.keyboard.down("Space")
    for key in ("ArrowRight", "ArrowRight", "ArrowUp"):
        page.keyboard.press(key)
    page.keyboard.up("Space")
    assert marks(page, "svg", "wrong") == 4 and page.url.endswith("#a-memory")


@pytest.mark.parametrize("motion", ["reduce", "no-preference"])
def test_the_neurons_settle_and_each_backward_edge_blurs_them(lab, motion):
    page = lab("bottom-and-top", reduced_motion=motion)

    def heights():
        return set(re.findall(r"M\S+ (\d+)", drawn(page, "svg", "silent")))

    assert marks(page, "svg", "backward") > 3
    press(page, "Let them settle")
    expect(outcome(page)).to_contain_text("Four neat layers")
    assert marks(page, "svg", "backward") == 0 and len(heights()) == 4
    blurs = [0]
    for added in (1, 2, 3):
        press(page, "Add a backward edge")
        expect(outcome(page)).to_contain_text(f"With {added} added")
        blurs.append(float(re.search(r"0\.\d\d", outcome(page).inner_text())[0]))
        assert marks(page, "svg", "backward") >= added and len(heights()) > 4
        assert blurs[-1] > blurs[-2]
    press(page, "Start again")
    expect(button(page, "Let them settle")).to_be_focused()


@pytest.mark.parametrize(("guess", "reply"), [("The bottom", "right"), ("Neither", "Surprise")])
def test_the_face_wins_from_the_bottom_and_only_after_a_guess(lab, guess, reply):
    page = lab("who-is-in-charge", reduced_motion="no-preference")
    old, new = (drawn(page, f".{name}-picture", "ink") for name in ("old", "new"))
    assert drawn(page, ".lowest", "ink") == old
    expect(clock(page)).to_be_hidden()
    press(page, guess)
    expect(outcome(page)).to_contain_text(reply, **LAST_STEP)
    assert drawn(page, ".lowest", "ink") == new
    assert len(set(drawn(page, ".highest", "ink").split("z")) ^ set(old.split("z"))) < 10


def test_the_network_breaks_in_both_ways(lab):
    page = lab("two-ways-to-fail")

    def likeness(name):
        one, other = (set(drawn(page, v, "ink").split("z")) for v in (name, ".view .pixels"))
        return 1 - len(one ^ other) / 250

    assert likeness(".new-picture") == 1
    press(page, "Tangle the edges")
    expect(outcome(page)).to_contain_text(re.compile("Stuck.*other button"))
    assert likeness(".old-picture") > 0.8
    press(page, "Use fewer edges")
    expect(outcome(page)).to_contain_text("thin bottom")
    assert max(abs(likeness(".old-picture")), abs(likeness(".new-picture"))) < 0.5


def test_the_pulse_climbs_the_tidy_network_a_row_at_a_time(lab):
    page = lab("a-pulse")
    press(page, *["Send a pulse"] * 10)
    tally = re.search(r"tidy 10 of 10, tangled (\d+) of 10", outcome(page).inner_text())
    assert int(tally[1]) < 4
    for step in range(5):
        clock(page).fill(str(step))
        assert (marks(page, ".tidy", "firing"), marks(page, ".tidy", "reached")) == (3, 3 * step)


def test_pairs_multiply_the_attractors_and_one_way_edges_do_not(lab):
    page = lab("two-way-pairs")
    for count in (10, 36, 136):
        press(page, "Add a pair")
        expect(outcome(page)).to_contain_text(f"have {count} attractors")
        assert marks(page, "svg", "card") == count
    press(page, "Make them one-way")
    assert marks(page, "svg", "card") == 1
    press(page, "Start again")
    expect(outcome(page)).to_contain_text("One pair has 3")
