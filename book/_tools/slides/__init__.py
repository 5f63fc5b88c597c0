"""Turn the Markdown in book/slides/ into PowerPoint. The README there describes the source."""
