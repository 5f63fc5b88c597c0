"""The sandbox: its controls, its puzzles and its links."""

import re
from urllib.parse import quote, urlparse

import pytest
from playwright.sync_api import expect

from tests.book.laboratory.playing import (
    LAST_STEP,
    clock,
    drawn,
    marks,
    on_view,
    outcome,
    press,
    swipe,
)
from tests.book.screens import LAPTOP


@pytest.fixture
def sandbox(lab):
    return lambda query="", **options: lab("the-sandbox", query, **options)


def overlaps(page):
    """With the new picture, with the old, and the theory's."""
    text = outcome(page).inner_text().replace("−", "-")
    return [float(number) for number in re.findall(r"-?\d\.\d\d", text)]


def set_to(page, tab, name, value):
    press(page, tab)
    control = page.locator(f"#lab-{name}")
    if control.get_attribute("type") == "range":
        control.fill(str(value))
    else:
        control.select_option(value)


def draw_until(page, wanted):
    """Networks vary, so a reader may need a few."""
    for _ in range(30):
        if wanted in outcome(page).inner_text():
            return
        press(page, "New network")
    pytest.fail(f"Thirty networks never gave {wanted!r}.")


def test_the_lowest_win_and_new_networks_are_plotted_beside_the_old(sandbox):
    page, scores = sandbox(), {}
    for who in ("lowest", "random", "highest"):
        set_to(page, "Who sees it", "who", who)
        assert marks(page, "#lab-state", "tint") == 100
        assert marks(page, "#lab-chart", "earlier") == 0
        scores[who] = []
        for _ in range(6):
            press(page, "New network")
            scores[who].append(overlaps(page)[0])
        assert marks(page, "#lab-chart", "earlier") == 6
    assert len(set(scores["lowest"])) > 1
    assert sum(scores["lowest"]) > 3 and sum(scores["random"]) < 1.5 > sum(scores["highest"])


def test_the_sliders_change_the_network(sandbox):
    page = sandbox()
    set_to(page, "Network", "degree", 10)
    set_to(page, "Network", "temperature", -1.5)
    cold = float(page.locator("#lab-F").inner_text())
    set_to(page, "Network", "temperature", 2)
    assert cold < 0.3 and float(page.locator("#lab-F").inner_text()) > 0.8
    set_to(page, "Who sees it", "count", 500)
    set_to(page, "Network", "patterns", 2)
    light = overlaps(page)[0]
    set_to(page, "Network", "patterns", 20)
    assert light > 0.9 and overlaps(page)[0] < 0.5
    expect(outcome(page)).to_contain_text("even if every neuron is shown")


@pytest.mark.parametrize("tab", ["Who sees it", "Network", "Pictures", "Puzzles"])
def test_a_phone_holds_the_views_each_panel_and_the_outcome_at_once(sandbox, tab):
    page = sandbox("?puzzle=who&who=highest")
    press(page, "Play", tab)
    header = page.locator(".bd-header-article").bounding_box()["height"]
    first, last = on_view(page, ".view").bounding_box(), outcome(page).bounding_box()
    assert last["y"] + last["height"] - first["y"] < 844 - header


def test_the_worm_is_one_of_the_networks(sandbox):
    page = sandbox()
    set_to(page, "Network", "network", "worm")
    expect(page.locator("#lab-F")).to_have_text("0.55")
    expect(page.locator("#lab-degree")).to_be_hidden()
    assert sum(marks(page, "#lab-levels", kind) for kind in ("old", "fresh", "neutral")) == 279
    assert marks(page, "#lab-state", "tint") == 56 and len(overlaps(page)) == 3


def test_a_drawn_picture_is_stored_and_recalled(sandbox):
    page = sandbox("?count=500", viewport=LAPTOP)
    set_to(page, "Pictures", "fresh", "blank")
    box = page.locator("#lab-fresh-view").bounding_box()
    x, y, pixel = box["x"], box["y"], box["width"] / 25
    page.mouse.move(x + 2 * pixel, y + 5 * pixel)
    page.mouse.down()
    page.mouse.move(x + 20 * pixel, y + 5 * pixel, steps=2)
    page.mouse.up()
    assert 36 <= marks(page, "#lab-fresh-view", "ink") <= 44, "a quick stroke must leave no gaps"
    expect(page.locator("#lab-fresh")).to_have_value("drawn")
    assert overlaps(page)[0] > 0.8


@pytest.mark.parametrize("view", ["#lab-state", "#lab-levels"])
def test_a_finger_paints_neurons_without_scrolling_the_page(sandbox, view):
    page = sandbox("?count=0", has_touch=True, is_mobile=True)
    before = drawn(page, "#lab-chart", "theory")
    swipe(page, view, (0.5, 0.9), (0.5, 0.5), (0.5, 0.1))
    expect(page.locator("#lab-who")).to_have_value("drawn")
    painted = marks(page, "#lab-state", "tint")
    expect(page.locator("#lab-count-value")).to_have_text(str(painted))
    assert painted > 10 and page.evaluate("scrollY") == 0
    assert drawn(page, "#lab-chart", "theory") != before


def test_the_keyboard_paints_and_does_not_turn_the_page(sandbox):
    page = sandbox()
    page.locator("#lab-state").focus()
    page.keyboard.down("Space")  # on the lowest neuron, which is shown, so this rubs out
    for key in ("ArrowRight", "ArrowRight", "ArrowUp"):
        page.keyboard.press(key)
    page.keyboard.up("Space")
    assert marks(page, "#lab-state", "tint") == 96
    clock(page).press("ArrowLeft")
    expect(clock(page)).to_have_value("29")
    assert page.url.endswith("#the-sandbox")


@pytest.mark.parametrize("puzzle", ["who", "fewest", "ruin"])
def test_a_puzzle_opens_unsolved(sandbox, puzzle):
    page = sandbox("?count=500")
    set_to(page, "Puzzles", "puzzle", puzzle)
    expect(outcome(page)).to_be_empty()
    press(page, "Play")
    expect(outcome(page)).to_contain_text("overlap")
    expect(outcome(page)).not_to_contain_text(re.compile("Solved|record for"))


def test_solved_belongs_to_one_run_and_waits_for_its_end(sandbox):
    page = sandbox("?seed=4&puzzle=who&who=highest", reduced_motion="no-preference")
    set_to(page, "Who sees it", "who", "lowest")
    assert outcome(page).inner_text() == ""
    expect(outcome(page)).to_contain_text("Solved!", **LAST_STEP)
    assert drawn(page, "#lab-state", "ink") != drawn(page, "#lab-old-view", "ink")
    clock(page).fill("3")
    expect(outcome(page)).to_be_empty()
    set_to(page, "Who sees it", "who", "highest")
    expect(outcome(page)).to_contain_text("Not solved", **LAST_STEP)


def test_the_first_puzzle_is_not_solved_by_cheating(sandbox):
    page = sandbox("?puzzle=who")
    set_to(page, "Who sees it", "count", 500)
    expect(outcome(page)).to_contain_text("more than 100")
    set_to(page, "Who sees it", "count", 100)
    set_to(page, "Pictures", "old", "face")
    expect(outcome(page)).to_contain_text(re.compile("^Your pictures are too alike.* 1.00"))


def test_a_network_that_resists_the_hint_says_why_and_its_cure_works(sandbox):
    page = sandbox("?puzzle=who")
    draw_until(page, "resist")
    enough = re.search(r"the lowest (\d+)", outcome(page).inner_text())[1]
    set_to(page, "Who sees it", "count", enough)
    expect(outcome(page)).to_contain_text("It switched")


def test_the_second_puzzle_keeps_a_record_for_one_network(sandbox):
    page = sandbox("?puzzle=fewest&count=150")
    draw_until(page, "is 150 neurons")
    for count in (300, 0):
        set_to(page, "Who sees it", "count", count)
        expect(outcome(page)).to_contain_text("is 150 neurons")
    press(page, "New network")
    expect(outcome(page)).to_contain_text("No record yet")


def test_the_third_puzzle_is_solved_by_its_hint(sandbox):
    page = sandbox()
    set_to(page, "Puzzles", "puzzle", "ruin")
    set_to(page, "Network", "temperature", 2)
    expect(outcome(page)).to_contain_text("Now lose both")
    set_to(page, "Network", "degree", 5)
    expect(outcome(page)).to_contain_text("Solved!")
    set_to(page, "Network", "degree", 80)
    set_to(page, "Who sees it", "count", 500)
    expect(outcome(page)).not_to_contain_text("Solved!")


@pytest.mark.parametrize("network", ["random", "worm"])
def test_a_link_repeats_the_run_with_its_drawings(sandbox, network):
    page = sandbox(has_touch=True, is_mobile=True)
    set_to(page, "Network", "temperature", -1.5)
    set_to(page, "Network", "network", network)
    set_to(page, "Pictures", "old", "noise")
    swipe(page, "#lab-fresh-view", (0.1, 0.1), (0.9, 0.9))
    swipe(page, "#lab-state", (0.1, 0.9), (0.9, 0.9))
    press(page, "New network", "Copy a link")
    expect(page.locator("#lab-notice")).to_contain_text("link")
    address = urlparse(page.url)
    assert address.fragment == "the-sandbox" and address.query.count("=x") == 2

    other = sandbox(f"?{address.query}")
    expect(other.locator("#lab-notice")).to_be_empty()
    press(other, "Play")
    for view, kind in [
        ("state", "ink"),
        ("state", "tint"),
        ("chart", "fresh"),
        ("chart", "theory"),
    ]:
        assert drawn(other, f"#lab-{view}", kind) == drawn(page, f"#lab-{view}", kind)


@pytest.mark.parametrize(
    "text", ["", "-1", "1e9", "99999999", "NaN", "x12", "constructor", "<img id=planted src=x>"]
)
def test_a_damaged_link_falls_back_to_the_defaults_and_says_so(sandbox, text):
    names = ["seed", "network", "degree", "temperature", "patterns", "count", "puzzle", "who"]
    names += ["old", "fresh"]
    page = sandbox("?" + "&".join(f"{name}={quote(text)}" for name in names))
    expect(page.locator("#lab-notice")).to_contain_text(", ".join(names))
    assert page.locator("#planted").count() == 0
    usual = sandbox()
    for name in names[1:]:
        assert len({one.locator(f"#lab-{name}").input_value() for one in (page, usual)}) == 1


def test_a_link_that_was_cut_short_keeps_what_is_left(lab):
    page = lab(query="?seed=7&degree=30&patterns=")
    expect(page.locator("#lab-notice")).to_have_text(re.compile(": patterns.$"))
    expect(page.locator("#lab-degree")).to_have_value("30")
