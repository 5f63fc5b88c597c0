"""Show a figure with its number, caption and alt text, alike in Jupyter and in the book."""

import base64
import io
from collections.abc import Sequence
from importlib.util import find_spec

import matplotlib.pyplot as plt
from matplotlib.figure import Figure
from PIL import Image

__all__ = ["show"]

PAPERS = {
    "H": "Rodgers et al. (2022)",
    "S": "Klaise and Johnson (2016)",
    "A": "de Franciscis et al. (2011)",
    "D": "Folli et al. (2018)",
}


def show(number: str, caption: str, *, alt: str, redraws: Sequence[str] = ()) -> None:
    """End a notebook's plot cell: display the current figure above its caption, and close it.

    The caption comes from code, so the counts in it are the counts that ran. Without
    IPython, the caption is printed and the figure goes to ``plt.show()``.

    Parameters
    ----------
    number
        The figure's number in the book, such as ``"4.2"``.
    caption
        The finding, the parameters and the sample size, in Markdown.
    alt
        What the figure looks like, for a reader who cannot see it.
    redraws
        The published figures that this one redraws, each as the paper's letter (H, S, A or D)
        and the figure's number: ``["H:2", "H:3"]``.

    Examples
    --------
    >>> _ = plt.plot([0, 1])
    >>> show("1.1", "It rises.", alt="A rising line.")  # doctest: +ELLIPSIS
    {...**Figure 1.1.** It rises...}
    """
    if not has_ipython():
        print(f"Figure {number}. {caption}")
        plt.show()
        plt.close()
        return
    figure = plt.gcf()
    image, shape = as_image(figure, alt)
    plt.close(figure)
    captioned(image, shape, number, caption, alt, redraws)


def as_image(figure: Figure, alt: str) -> tuple[dict, dict]:
    """The data and the metadata with which a notebook displays a figure."""
    drawn = io.BytesIO()
    packed = io.BytesIO()
    figure.savefig(drawn, format="png", dpi=160)
    # A palette makes the file a third of the size, which keeps the stored notebooks small.
    Image.open(drawn).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(packed, "png")
    image = {"image/png": base64.b64encode(packed.getvalue()).decode()}
    shape = {"image/png": {"alt": alt, "width": round(100 * figure.get_figwidth())}}
    return image, shape


def has_ipython() -> bool:
    return find_spec("IPython") is not None


def captioned(
    data: dict, metadata: dict, number: str, caption: str, alt: str, redraws: Sequence[str]
) -> None:
    """Display a link target, the figure with the record that the scorecard reads, and a caption."""
    from IPython.display import display

    if any(entry[:1] not in PAPERS or entry[1:2] != ":" for entry in redraws):
        raise ValueError(f"redraws is {redraws!r}; give a list such as ['H:2', 'H:3'].")
    if redraws:
        figures = " and ".join(entry[2:] for entry in redraws)
        caption += f" Redraws Fig{'s' * (len(redraws) > 1)}. {figures} of {PAPERS[redraws[0][0]]}."
    text = f'<div class="figure-caption">\n\n**Figure {number}.** {caption}\n\n</div>'
    anchor = f'<div class="figure-anchor" id="figure-{number.replace(".", "-")}"></div>'
    record = {"trophiclab": {"figure": {"number": number, "redraws": list(redraws), "alt": alt}}}
    display({"text/html": anchor}, raw=True)
    display(data | {"text/plain": alt}, metadata=metadata | record, raw=True)
    display({"text/markdown": text}, raw=True)
