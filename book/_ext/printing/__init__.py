"""Make the web's pages into a printed book and its solutions. `make pdf` runs LaTeX on both.

Sphinx joins all the pages into one tree for LaTeX, and the steps here rearrange that tree.
"""

from pathlib import Path
from typing import Any

import matplotlib
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import texescape

from . import answers, arranging, blocks, booklet, glossary, index, links, markup, verdicts

HERE = Path(__file__).parent
CODE_FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf").glob("DejaVuSansMono*.ttf")


class BeforeOutputs(SphinxPostTransform):
    default_priority = 3  # before MyST-NB picks a format for each output
    formats = ("latex",)

    def run(self, **_: Any) -> None:
        arranging.leave_out_pages(self.document)
        markup.keep_html_outputs(self.document)


class AfterOutputs(SphinxPostTransform):
    default_priority = 150
    formats = ("latex",)

    def run(self, **_: Any) -> None:
        book = self.document
        whole = arranging.make_chapters(book, self.env)
        markup.reword(book)
        markup.translate_html(book)
        verdicts.shorten_scorecard(book)
        solutions = booklet.take_solutions(book)
        back = [answers.take_answers(book), index.make_index(book)]
        whole.extend([*back, *solutions])
        links.print_links(book, self.env)
        blocks.drop_folded_code(book)
        blocks.shade_outputs(book)
        blocks.keep_listings_whole(book)
        blocks.join_figures(book)
        blocks.fit_tables(book)
        blocks.box_claims(book)
        glossary.run_terms_in(book)


def configure(app: Any, config: Any) -> None:
    config.latex_use_xindy = config.latex_domain_indices = False
    config.latex_table_style = ["booktabs"]
    config.latex_additional_files = [str(font) for font in CODE_FONTS]
    config.latex_elements = {
        "papersize": "a4paper",
        "pointsize": "11pt",
        "extraclassoptions": "oneside,openany",
        "fncychap": "",
        "fvset": r"\fvset{fontsize=\fontsize{7.5}{9.5}\selectfont}",
        "sphinxsetup": "hmargin=2.2cm, vmargin=2.5cm",
        "preamble": (HERE / "preamble.tex").read_text(encoding="utf-8"),
        "maketitle": (HERE / "title.tex").read_text(encoding="utf-8"),
        "printindex": "",
    }


def name_site(app: Any) -> None:
    if app.builder.format == "latex":
        site = app.config.trophiclab_site
        address = rf", at \sphinxurl{{{texescape.escape(site, 'xelatex')}}}" if site else ""
        app.builder.context["preamble"] += rf"\newcommand{{\siteaddress}}{{{address}}}"


def setup(app: Any) -> dict[str, bool]:
    app.add_post_transform(BeforeOutputs)
    app.add_post_transform(AfterOutputs)
    app.connect("config-inited", configure)
    app.connect("builder-inited", name_site)
    app.connect("build-finished", booklet.cut)
    return {"parallel_read_safe": True}
