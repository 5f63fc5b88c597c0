"""Fold an exercise's reasoning, code and output together. In a notebook each has its own fold."""

from textwrap import dedent
from typing import Any

from docutils import nodes


def gather(app: Any, doctree: nodes.document) -> None:
    for cell in list(doctree.findall(nodes.container)):
        if "tag_solution" not in cell["classes"]:
            continue
        end = cell.previous_sibling()
        if not (isinstance(end, nodes.raw) and end.astext().strip() == "</details>"):
            continue  # It has no reasoning before it, and keeps whatever fold its tags give it.
        cell.parent.remove(end)
        cell.parent.insert(cell.parent.index(cell) + 1, end)
        for output in list(cell.findall(nodes.container)):
            if output.get("mime_type") == "text/html" and output.astext().startswith("<details>"):
                output.parent.remove(output)  # which leaves the same output as plain text
        unwrap(cell.next_node(nodes.literal_block))


def unwrap(code: nodes.literal_block) -> None:
    """A page has no use for the line that folds the output in a notebook."""
    code.rawsource = dedent(code.astext().removeprefix("with solution():")).lstrip()
    code[:] = [nodes.Text(code.rawsource)]


def setup(app: Any) -> dict[str, bool]:
    app.connect("doctree-read", gather)
    return {"parallel_read_safe": True}
