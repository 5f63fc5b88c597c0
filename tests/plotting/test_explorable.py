import json
import re

import pytest

from trophiclab.plotting import Panel, explore


def run(panel):
    explore("1.1", "A caption.", [panel], frames="ab", palette=["red", "blue"], alt='a "b" <c>')


def test_text_cannot_break_out_of_the_markup_and_positions_fill_the_frame(monkeypatch):
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda data, **_: shown.append(data))
    run(Panel("</script>", [[3, 0], [4, 1], [7, 2]], [[0, 0, 1], [0, 1, 1]], ["x", "y"]))
    markup = shown[1]["text/html"]
    (panel,) = json.loads(re.search('json">(.*?)</script>', markup)[1])["panels"]
    assert (panel["title"], panel["states"]) == ("</script>", ["001", "011"])
    assert (panel["x"], panel["y"]) == ([[0, 250, 1000]], [[1000, 500, 0]])
    assert "<c>" not in markup


@pytest.mark.parametrize(("states", "cause"), [([[0]], "2 frames"), ([[0], [2]], "outside 0 to 1")])
def test_a_panel_that_does_not_fit_is_refused(states, cause):
    with pytest.raises(ValueError, match=cause):
        run(Panel("", [[0, 0]], states, ["x", "y"]))
