"""Show a figure with its number, caption and alt text, alike in Jupyter and in the book."""

import base64
import io
from collections.abc import Sequence

import matplotlib.pyplot as plt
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

    The caption comes from code, so the counts in it are the counts that ran.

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
    """
    from IPython.display import display

    figure, drawn, packed = plt.gcf(), io.BytesIO(), io.BytesIO()
    figure.savefig(drawn, format="png", dpi=160)
    plt.close(figure)
    # A palette makes the file a third of the size, which keeps the stored notebooks small.
    Image.open(drawn).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(packed, "png")
    sources = [f"Fig. {entry[2:]}" for entry in redraws]
    credit = f" Redraws {' and '.join(sources)} of {PAPERS[redraws[0][0]]}." if redraws else ""
    text = f'<div class="figure-caption">\n\n**Figure {number}.** {caption}{credit}\n\n</div>'
    anchor = f'<div class="figure-anchor" id="figure-{number.replace(".", "-")}"></div>'
    image = {"image/png": base64.b64encode(packed.getvalue()).decode(), "text/plain": alt}
    shape = {"alt": alt, "width": round(100 * figure.get_figwidth())}
    record = {"number": number, "redraws": list(redraws), "alt": alt}
    display({"text/html": anchor}, raw=True)
    display(image, metadata={"image/png": shape, "trophiclab": {"figure": record}}, raw=True)
    display({"text/markdown": text}, raw=True)
