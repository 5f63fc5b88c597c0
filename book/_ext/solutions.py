"""Fold an exercise's reasoning, code and output together. In a notebook each has its own fold."""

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


def setup(app: Any) -> dict[str, bool]:
    app.connect("doctree-read", gather)
    return {"parallel_read_safe": True}
