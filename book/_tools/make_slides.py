"""Make a PowerPoint deck in dist/ from each Markdown file in book/slides/, or from those given."""

import argparse
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "book" / "_ext"))

from addresses import LABORATORY, find_repository, find_site  # noqa: E402
from slides.deck import make_deck  # noqa: E402
from slides.source import SlideError  # noqa: E402

LOCAL_SITE = "../_build/html"  # where `make preview` leaves it, as seen from dist/


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="*", type=Path)
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="the folder for the decks")
    arguments = parser.parse_args()
    try:
        site = find_site(find_repository(ROOT)) or LOCAL_SITE
    except ValueError as error:
        sys.exit(str(error))

    decks = {}
    for source in arguments.sources or sorted(ROOT.glob("book/slides/[0-9]*.md")):
        try:
            decks[f"trophiclab-{source.stem}.pptx"] = make_deck(
                source, ROOT, f"{site}/{LABORATORY}"
            )
        except (SlideError, FileNotFoundError) as error:
            sys.exit(f"{source.name}: {error}\nNo deck was written.")

    arguments.out.mkdir(parents=True, exist_ok=True)
    for name, deck in decks.items():
        deck.save(str(arguments.out / name))
        print("Wrote", arguments.out / name)
    if site == LOCAL_SITE:
        print("The decks link to the laboratory in _build/html, which `make preview` builds.")
    else:
        print(f"The decks link to the laboratory at {site}.")


if __name__ == "__main__":
    main()
