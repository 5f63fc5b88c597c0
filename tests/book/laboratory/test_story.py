"""What holds for every scene: its layout, its link, its player and its way with a screen reader."""

import pytest
from playwright.sync_api import expect

from tests.book.laboratory.playing import LAST_STEP, SCENES, button, clock, on_view, outcome, press
from tests.book.screens import LAPTOP

SCREENS = {"phone": {"width": 390, "height": 844}, "laptop": LAPTOP}
MOVES = [
    ["Input 1", "Input 3"],
    ["Scribble for me", "Play"],
    ["Let them settle", "Add a backward edge"],
    ["The top"],
    ["Use fewer edges"],
    ["Send a pulse"],
    ["Add a pair"],
    ["Play"],
]
PLAYED = dict(zip(SCENES, MOVES, strict=True))
WORDS_BEFORE = """(view) => {
    const before = document.createRange();
    before.setStartBefore(document.querySelector('article h1'));
    before.setEndBefore(view);
    getSelection().addRange(before);
    return getSelection().toString().split(/\\s+/).filter(Boolean).length }"""


def is_whole(locator):
    expect(locator).to_be_in_viewport(ratio=0.99)


def test_the_introduction_links_to_it_on_the_first_screen(visit):
    link = visit("book/index").locator("article a[href='laboratory.html']").first
    expect(link).to_be_in_viewport()


@pytest.mark.parametrize("screen", SCREENS)
@pytest.mark.parametrize("scene", SCENES)
def test_a_scene_is_played_on_its_first_screen_after_few_words(lab, scene, screen):
    page = lab(scene, viewport=SCREENS[screen])
    expect(page.locator("article h2:visible")).to_have_count(1)
    expect(page.locator(f"#{scene}")).to_be_visible()
    assert 15 < on_view(page, "svg").first.evaluate(WORDS_BEFORE) <= 80
    before = outcome(page).inner_text()
    for name in PLAYED[scene]:
        is_whole(button(page, name))
        press(page, name)
    for drawing in on_view(page, "svg:not(#lab-chart):visible").all():
        is_whole(drawing)
    assert page.evaluate("[scrollY, document.documentElement.scrollWidth - innerWidth]") == [0, 0]
    expect(outcome(page)).not_to_have_text(before)
    expect(outcome(page)).to_be_in_viewport(ratio=0.3 if scene == "the-sandbox" else 0.99)
    assert "/notebooks/" in on_view(page, "> p:last-of-type a").first.get_attribute("href")


@pytest.mark.parametrize("mode", ["light", "dark"])
@pytest.mark.parametrize("scene", SCENES)
def test_axe_finds_nothing_in_a_scene_that_has_been_played(lab, faults, scene, mode):
    page = lab(scene, viewport=LAPTOP, color_scheme=mode)
    press(page, *PLAYED[scene])
    assert faults(page) == {}


def test_next_leads_through_the_story_and_back_returns(lab):
    page = lab()
    for scene in SCENES[1:]:
        on_view(page, "a.next").click()
        expect(page.locator(f"#{scene} > h2")).to_be_focused()
        expect(page.locator("nav [aria-current=step]")).to_have_attribute("href", f"#{scene}")
        assert page.evaluate("scrollY") == 0
    page.go_back()
    expect(page.locator(f"#{SCENES[-2]}")).to_be_visible()


def test_the_arrow_keys_turn_to_a_scene_and_not_to_a_chapter(lab):
    page = lab()
    for key in ("ArrowLeft", "ArrowRight"):
        page.keyboard.press(key)
    expect(page.locator("#a-memory")).to_be_visible()


@pytest.mark.parametrize("anchor", ["nowhere", "%", "a-puls", "<img src=x onerror=alert(1)>"])
def test_a_damaged_link_opens_the_first_scene(lab, anchor):
    expect(lab(anchor).locator("#one-neuron")).to_be_visible()


def test_a_run_waits_to_be_asked_and_can_be_paused_stepped_and_replayed(lab):
    page = lab("the-sandbox", reduced_motion="no-preference")
    page.wait_for_timeout(800)
    expect(clock(page)).to_have_value("0")
    press(page, "Play")
    expect(clock(page)).not_to_have_value("0")
    press(page, "Pause")
    step = int(clock(page).input_value())
    press(page, "Step")
    page.wait_for_timeout(800)
    expect(clock(page)).to_have_value(str(step + 1))
    expect(outcome(page)).to_be_empty()
    press(page, "Play")
    expect(outcome(page)).not_to_be_empty(**LAST_STEP)
    press(page, "Replay")
    expect(outcome(page)).to_be_empty()
    expect(button(page, "Pause")).to_be_visible()


def test_a_run_pauses_when_it_goes_out_of_sight(lab):
    page = lab("who-is-in-charge", reduced_motion="no-preference")
    press(page, "The top")
    page.evaluate("location.hash = 'a-pulse'")
    page.wait_for_timeout(1500)
    page.go_back()
    expect(button(page, "Play")).to_be_visible()
    expect(outcome(page)).to_be_empty()


def test_without_motion_a_run_jumps_to_its_end_and_can_still_be_stepped(lab):
    page = lab("the-sandbox")
    press(page, "Play")
    assert clock(page).input_value() == "30"
    press(page, "Replay", "Step")
    assert clock(page).input_value() == "1"


def test_the_drawings_follow_the_dark_theme(lab):
    ink = "(mark) => getComputedStyle(mark).fill.match(/\\d+/g).reduce((a, b) => a + +b, 0) / 3"
    light, dark = (
        on_view(lab(color_scheme=scheme), ".firing").evaluate(ink) for scheme in ("light", "dark")
    )
    assert light < 128 < dark


def test_without_scripts_the_words_remain(browser, site):
    page = browser.new_page(java_script_enabled=False)
    page.goto((site / "book/laboratory.html").as_uri())
    expect(page.locator("article h2:visible")).to_have_count(len(SCENES) + 1)
    expect(page.locator("article button:visible")).to_have_count(0)
