"""What in the names and the spare columns suggests that the network is not the one meant."""

import re
from collections import Counter

from ..._checks import some
from ..cells import folded
from ..links import Links
from ..notes import Notes
from ..options import Options, position
from ..words import side, words

_OR_STRICTLY = "or `match='strictly'` if the file is right as it is."

_NOT_A_NAME = re.compile(r"NA|#?N/A|n/a|NaN|nan|NULL|null|None|-+|\?|(?i:(grand )?totals?)")
# What a spreadsheet makes of a long id, of the gene SEPT2, and of a failed formula.
_MANGLED = re.compile(r"\d[.,]\d+E\+\d\d|\d\d?-(Mar|Sep|Oct|Dec)|#[A-Z/0]+[!?]")

_MOST_KINDS = 1000  # a column with more values than this is not one of kinds
_KIND_TITLE = re.compile(
    r"((link|edge|interaction|connection|synapse|relation(ship)?) )?(type|kind)( name)?"
    r"|interaction|relation(ship)?|layer|((food ?)?web|network|dataset)( name| id)?"
)
_TWO_WAY = re.compile(r"electric(al)?( \w+)?|gap( ?junctions?)?|[eg]j|pp|mutual|symmetric")
_BACKWARD = re.compile(
    r"eats?|consumes?|(feeds?|preys?|grazes?|depends?) (on|upon)|(predator|parasite|parasitoid) of"
    r"|parasiti[sz]es|has host|pollinates|(receives?|buys?|imports?)( from)?"
    r"|(is )?(regulated|activated|repressed|inhibited|controlled|supplied) by"
)
# A link of either sign is a link, so pooling these loses nothing.
_SIGN = re.compile(
    r"(?i)[-+?]*1?|(un)?directed|unknown|dual|up|down|(posi|nega)tive"
    r"|(activat|repress|inhibit|excit|stimulat)\w*"
)


def about_similar_names(names: list[str], is_certain: bool, notes: Notes) -> None:
    """Names that nearly match. A file that declares its nodes has said that they differ."""
    keys = folded(names)
    if len({*keys}) < len(keys):
        tally = Counter(keys)
        alike = sorted((key, name) for key, name in zip(keys, names, strict=True) if tally[key] > 1)
        decide = notes.add if is_certain else notes.doubt
        decide(
            "similar names",
            f"{len(alike):,} names were kept apart, though only case or spacing differs: "
            f"{some([name for _, name in alike], 6)}. Give `match='loosely'` to merge them, "
            + _OR_STRICTLY,
        )


def about_odd_names(names: list[str], notes: Notes) -> None:
    """Names that stand for no name, or were damaged on the way."""
    if broken := [name for name in names if "\n" in name or "\r" in name]:
        problem = f"Quotes put a line break inside {some(broken, 2)}."
        notes.doubt("line breaks", f"{problem} Mend any stray quote, {_OR_STRICTLY}")
    if mangled := list(filter(_MANGLED.fullmatch, names)):
        problem = f"A spreadsheet may have rewritten {some(mangled)}."
        notes.doubt("odd names", f"{problem} Export the names as text, {_OR_STRICTLY}")
    blanks = list(filter(_NOT_A_NAME.fullmatch, names))
    if "NA" in blanks and sum(len(name) == 2 and name.isupper() for name in names) > len(names) / 2:
        blanks.remove("NA")  # among codes of two letters, it is Namibia
    if blanks and "margins" not in notes:
        problem = f"{some(blanks)} became a node, but may not be one."
        notes.doubt("odd names", f"{problem} Give `drop={blanks!r}`, {_OR_STRICTLY}")


def about_columns(links: Links, options: Options, notes: Notes) -> None:
    """A spare column that sorts the links into kinds, or has a verb for them."""
    rows, header = links.rows, links.header
    selected = [position("where", key, header, len(header)) for key in options.where or ()]
    for j in links.others:
        if j == links.weight or header[j] in options.drop:
            continue
        if len(codes := rows.distinct(rows.codes[:, j])) <= _MOST_KINDS:
            kinds = rows.kinds(codes)
            _about_verbs(links, j, _saying(_BACKWARD, kinds), options, notes)
            if j not in selected:
                _about_kinds(links, j, kinds, notes)


def _saying(pattern: re.Pattern[str], kinds: list[str]) -> list[str]:
    return [kind for kind in kinds if pattern.fullmatch(" ".join(words(kind)))]


def _about_verbs(links: Links, j: int, verbs: list[str], options: Options, notes: Notes) -> None:
    """In "lion eats zebra" the first named receives, so the edge should run from the second."""
    title = links.header[links.source]
    names_the_giver = side(title) < 0 and {*words(title)}.isdisjoint({"source", "src", "from"})
    from_subject = (links.source < links.target) != options.reverse
    if verbs and from_subject and not names_the_giver:
        problem = f"{links.title(j)} says {some(verbs)}, so those edges run against the flow."
        advice = f"{'Leave out' if options.reverse else 'Give'} `reverse=True` to turn them round,"
        notes.doubt("direction", f"{problem} {advice} {_OR_STRICTLY}")


def _about_kinds(links: Links, j: int, kinds: list[str], notes: Notes) -> None:
    title = links.title(j)
    two_way = _saying(_TWO_WAY, kinds)
    is_of_kinds = _KIND_TITLE.fullmatch(" ".join(words(links.header[j]))) or _saying(
        _BACKWARD, kinds
    )
    if two_way:
        problem = f"Links with {some(two_way)} under {title} have no direction, but were given one."
    elif is_of_kinds and len(kinds) > 1 and not all(map(_SIGN.fullmatch, kinds)):
        problem = f"Links with different values under {title} ({some(kinds)}) were pooled."
    else:
        return
    example = {links.header[j] or j: [min(kinds, key=two_way.__contains__)]}
    notes.doubt("kinds of link", f"{problem} Say which to keep, as in `where={example!r}`.")
