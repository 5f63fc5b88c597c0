"""The laboratory as a reader drives it, with a mouse, a finger and a keyboard."""

import re

import pytest
from playwright.sync_api import expect


def overlaps(page):
    """With the new picture, with the old, and the theory's."""
    text = page.locator("#lab-result").inner_text().replace("−", "-")
    return [float(number) for number in re.findall(r"-?\d\.\d\d", text)]


def drawn(page, view, kind):
    return page.locator(f"#lab-{view} .{kind}").get_attribute("d")


def marks(page, view, kind):
    return drawn(page, view, kind).count("M")


def press(page, name):
    page.get_by_role("button", name=name).click()


def draw_until(page, wanted):
    """Networks vary, so a reader may need a few."""
    for _ in range(10):
        if wanted in page.locator("#lab-verdict").inner_text():
            return
        press(page, "New network")
    pytest.fail(f"Ten networks never gave {wanted!r}.")


def corner(page, view):
    page.locator(f"#lab-{view}").evaluate("(view) => view.scrollIntoView({block: 'center'})")
    page.wait_for_timeout(600)  # The theme scrolls smoothly.
    box = page.locator(f"#lab-{view}").bounding_box()
    return box["x"], box["y"], box["width"] / 25


def test_the_introduction_links_to_it_on_the_first_screen(visit):
    link = visit("book/index").locator("article a[href='laboratory.html']").first
    expect(link).to_be_in_viewport()


def test_the_lowest_win_and_new_networks_are_plotted_beside_the_old(lab):
    page, scores = lab(), {}
    for choice in ("lowest", "random", "highest"):
        page.get_by_label("Who sees it").select_option(choice)
        assert marks(page, "shown-view", "chosen") == 100
        assert marks(page, "chart", "earlier") == 0
        scores[choice] = []
        for _ in range(6):
            press(page, "New network")
            scores[choice].append(overlaps(page)[0])
        assert marks(page, "chart", "earlier") == 6
    assert len(set(scores["lowest"])) > 1
    assert sum(scores["lowest"]) > 3 and sum(scores["random"]) < 1.5 > sum(scores["highest"])


def test_the_sliders_change_the_network(lab):
    page = lab()
    page.get_by_label("Density").fill("10")
    page.get_by_label("Incoherence").fill("-1.5")
    cold = float(page.locator("#lab-F").inner_text())
    page.get_by_label("Incoherence").fill("2")
    assert cold < 0.3 and float(page.locator("#lab-F").inner_text()) > 0.8
    page.get_by_label("Neurons shown").fill("500")
    page.get_by_label("Patterns").fill("2")
    light = overlaps(page)[0]
    page.get_by_label("Patterns").fill("20")
    assert light > 0.9 and overlaps(page)[0] < 0.5


def test_a_drawn_picture_is_stored_and_recalled(lab):
    page = lab(viewport={"width": 1280, "height": 900})
    page.locator("#lab-fresh").select_option("blank")
    x, y, pixel = corner(page, "fresh-view")
    page.mouse.move(x + 2 * pixel, y + 5 * pixel)
    page.mouse.down()
    page.mouse.move(x + 20 * pixel, y + 5 * pixel, steps=2)
    page.mouse.up()
    assert 36 <= marks(page, "fresh-view", "ink") <= 44, "a quick stroke must leave no gaps"
    expect(page.locator("#lab-fresh")).to_have_value("drawn")
    page.get_by_label("Neurons shown").fill("500")
    assert overlaps(page)[0] > 0.8


@pytest.mark.parametrize("view", ["shown-view", "network-view"])
def test_a_finger_paints_neurons_without_scrolling_the_page(lab, view):
    page = lab(has_touch=True, is_mobile=True)
    page.get_by_label("Neurons shown").fill("0")
    x, y, pixel = corner(page, view)
    scrolled, before = page.evaluate("scrollY"), drawn(page, "chart", "theory")
    touch = page.context.new_cdp_session(page)
    for kind, row in [("touchStart", 18), ("touchMove", 10), ("touchMove", 2), ("touchEnd", 0)]:
        points = [{"x": x + 12 * pixel, "y": y + row * pixel}] if row else []
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    expect(page.get_by_label("Who sees it")).to_have_value("painted")
    expect(page.locator("#lab-chart .theory")).not_to_have_attribute("d", before)
    assert int(page.locator("#lab-count-value").inner_text()) == marks(page, "shown-view", "chosen")
    assert marks(page, "shown-view", "chosen") > 10 and page.evaluate("scrollY") == scrolled


def test_the_keyboard_paints_and_does_not_turn_the_page(lab):
    page = lab()
    address = page.url
    page.get_by_label("Who sees it").focus()
    page.keyboard.press("Tab")
    page.keyboard.down("Space")  # on the lowest neuron, which is shown, so this rubs out
    for key in ("ArrowRight", "ArrowRight", "ArrowUp"):
        page.keyboard.press(key)
    page.keyboard.up("Space")
    assert marks(page, "shown-view", "chosen") == 96
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    assert marks(page, "shown-view", "chosen") == 97 and page.url == address


def test_it_plays_by_itself_and_can_be_paused_and_wound_back(lab):
    page = lab(reduced_motion="no-preference")
    expect(page.locator("#lab-step")).to_have_value("30", timeout=30_000)
    page.get_by_role("slider", name="Step").fill("0")
    assert drawn(page, "chart", "fresh").count("L") == 0
    press(page, "Play")
    expect(page.locator("#lab-step")).not_to_have_value("0")
    page.get_by_role("slider", name="Step").fill("7")
    page.wait_for_timeout(400)
    assert drawn(page, "chart", "fresh").count("L") == 7
    expect(page.locator("#lab-play")).to_have_text("Play")


def test_the_first_challenge_is_solved_by_the_lowest_and_not_by_cheating(lab):
    page = lab()
    verdict = page.locator("#lab-verdict")
    press(page, "Set up 1")
    expect(verdict).to_have_text("It has not switched yet.")
    corner(page, "state-view")
    expect(verdict).to_be_in_viewport()
    page.get_by_label("Neurons shown").fill("500")
    expect(verdict).to_contain_text("more than 100")
    page.locator("#lab-old").select_option("face")
    page.get_by_label("Neurons shown").fill("100")
    expect(verdict).to_contain_text("too alike")
    expect(page.locator("#lab-caution")).to_contain_text("overlap of 1.00")
    page.locator("#lab-old").select_option("stripes")
    page.get_by_label("Who sees it").select_option("lowest")
    draw_until(page, "Solved")


def test_the_second_challenge_keeps_a_record_for_one_memory(lab):
    page = lab()
    press(page, "Set up 2")
    draw_until(page, "is 150 neurons")
    for count in ("300", "0"):
        page.get_by_label("Neurons shown").fill(count)
        expect(page.locator("#lab-verdict")).to_contain_text("is 150 neurons")
    press(page, "New network")
    expect(page.locator("#lab-verdict")).to_contain_text("Nothing has switched")


def test_the_third_challenge_is_solved_by_its_hint(lab):
    page = lab()
    press(page, "Set up 3")
    page.get_by_label("Incoherence").fill("2")
    draw_until(page, "Now lose both")
    page.get_by_label("Density").fill("5")
    draw_until(page, "Solved")


def test_the_chart_follows_the_dark_theme(lab):
    ink = "getComputedStyle(document.querySelector('#lab-chart .theory')).stroke"
    light, dark = (lab(color_scheme=scheme).evaluate(ink) for scheme in ("light", "dark"))
    assert max(map(int, re.findall(r"\d+", light))) < 100 < min(map(int, re.findall(r"\d+", dark)))
