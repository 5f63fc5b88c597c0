"""Keep a spreadsheet from running the text that we write."""

import re

_FORMULA = re.compile(r"\s*[-=+@]|[\t\r]")


def defused(text: str) -> str:
    """The text, with an apostrophe before it if a spreadsheet would take it for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text
