"""What a reader does in the laboratory, and what they see."""

SCENES = [
    "one-neuron",
    "a-memory",
    "bottom-and-top",
    "who-is-in-charge",
    "two-ways-to-fail",
    "a-pulse",
    "two-way-pairs",
    "the-sandbox",
]
LAST_STEP = {"timeout": 20_000}  # An animated run takes a few seconds, and a busy machine longer.


def on_view(page, selector):
    return page.locator(f"#the-laboratory > section:not([hidden]) {selector}")


def outcome(page):
    return on_view(page, ".outcome[role=status]")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def press(page, *names):
    for name in names:
        button(page, name).click()


def clock(page):
    return page.get_by_role("slider", name="Time")


def drawn(page, view, kind):
    return on_view(page, f"{view} [data-kind={kind}]").get_attribute("d")


def marks(page, view, kind):
    return drawn(page, view, kind).count("M")


def swipe(page, view, *points):
    """Draw with a finger through points that are given as shares of the view's width and height."""
    box = on_view(page, view).bounding_box()
    touch = page.context.new_cdp_session(page)
    for i, (x, y) in enumerate(points):
        point = {"x": box["x"] + x * box["width"], "y": box["y"] + y * box["height"]}
        kind = "touchMove" if i else "touchStart"
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def call(page, function, *arguments):
    return page.evaluate(f"(given) => ({function})(...given)", list(arguments))
