"""Which columns of a list of edges are the two ends, and which is the weights."""

from dataclasses import replace

from ..._checks import some
from ..cells import are_positions, folded, is_number, numeric
from ..links import Links
from ..notes import Notes
from ..options import Options, position
from ..table import Table
from ..words import named_ends, named_weight, side, suggested_ends, words
from .headers import SAMPLE, numbers_the_rows

_BY_ORDER = "by their order alone; `reverse=True` turns the edges round"
_NO_WEIGHTS = {"id", "index", "year", "date", "time", "timestamp"}
_MOST_COMPARED = 50  # columns

Choice = tuple[tuple[int, int], str]
"""The columns of the source and the target, and the reason."""


def choose_ends(links: Links, order_decides: bool, options: Options, notes: Notes) -> Links:
    """The links with their ends set, by the first rule that applies."""
    header = links.header
    choice = _as_asked(header, options) or _as_named(header)
    if not choice and not named_ends(header):
        choice = _as_suggested(links, order_decides) or _after_row_numbers(links)
    if not choice:
        raise ValueError(
            f"Cannot tell which of its {len(header)} columns "
            f"({some(header if any(header) else links.rows.row(0), 12)}) are the two ends. Give "
            "`source=` and `target=`, by name or by position from 0, or `layout='matrix'` if it is "
            "a matrix."
        )
    (source, target), reason = choice
    links = replace(links, source=source, target=target)
    notes["direction"] = f"{links.title(source)} → {links.title(target)}, {reason}"
    if reason == _BY_ORDER:
        _doubt_the_order(links, options, notes)
    return links


def _as_asked(header: list[str], options: Options) -> Choice | None:
    if options.source is None or options.target is None:
        return None
    source = position("source", options.source, header, len(header))
    target = position("target", options.target, header, len(header))
    if source == target:
        raise ValueError("`source=` and `target=` are the same column. Give two.")
    return (source, target), "as asked"


def _as_named(header: list[str]) -> Choice | None:
    named = named_ends(header)
    return (named[0], "as the header names them") if len(named) == 1 else None


def _as_suggested(links: Links, order_decides: bool) -> Choice | None:
    """By the looser words of the header, or else by the order of the first two columns."""
    header = links.header
    suggested = suggested_ends(links.header)
    first_two = _first_two_are_ends(links.rows, header)
    is_overruled = first_two and order_decides and suggested != [(0, 1)]
    if len(suggested) == 1 and not is_overruled:
        return suggested[0], "as the header suggests"
    if not first_two:
        return None
    if side(header[0], decisive=True) > side(header[1], decisive=True):
        return (1, 0), "as the header suggests"
    return (0, 1), _BY_ORDER


def _after_row_numbers(links: Links) -> Choice | None:
    header, rows = links.header, links.rows
    if not any(header) or not numbers_the_rows(rows, header[0]) or suggested_ends(header):
        return None
    rest = rows.columns(slice(1, None))
    return ((1, 2), _BY_ORDER) if _first_two_are_ends(rest, header[1:]) else None


def _first_two_are_ends(rows: Table, header: list[str]) -> bool:
    """Whether no other column could be an end."""
    has_header = any(header)
    third_is_weight = named_weight(header) == 2
    if len(header) == 2 or (len(header) == 3 and third_is_weight):
        return True
    if has_header and not header[0] and numbers_the_rows(rows, ""):
        return False
    is_numeric = [numeric(rows.column(j, SAMPLE)) for j in range(len(header))[:_MOST_COMPARED]]
    if is_numeric[0] != is_numeric[1]:
        is_bare_and_weighted = not has_header and is_numeric[2:] == [True]
        return is_bare_and_weighted and _alone_share_names(rows, is_numeric)
    if has_header and is_numeric[0] and not are_positions(header):  # perhaps they are years
        return all(is_numeric) and third_is_weight
    return all(is_numeric[2:]) or _alone_share_names(rows, is_numeric)


def _alone_share_names(rows: Table, is_numeric: list[bool]) -> bool:
    """Whether the first two columns draw on the same names, and no other column of text does."""

    def names(j: int) -> set[str]:
        return {*folded(rows.column(j, 10_000))} - {""}

    first, second = names(0), names(1)
    rivals = [names(j) for j in range(2, len(is_numeric)) if not is_numeric[j]]
    return bool(first & second) and all(map((first | second).isdisjoint, rivals))


def _doubt_the_order(links: Links, options: Options, notes: Notes) -> None:
    """Say so if the table shows some other reading than its first two columns, in order."""
    header, i, j = links.header, links.source, links.target
    taken = f"Edges were read from {links.title(i)} to {links.title(j)}"
    suggested = suggested_ends(header)
    if side(header[i]) > side(header[j]):
        suggested = [(j, i)]
    if suggested and (i, j) not in suggested and not (options.reverse and (j, i) in suggested):
        source, target = (header[k] for k in suggested[0])
        advice = f"Give `source={source!r}` and `target={target!r}`, or the other way round."
        notes.doubt("direction", f"{taken}, but the header suggests otherwise. {advice}")
    is_open = options.layout is None and not suggested and i == 0
    if is_open and _is_like_a_matrix(links):
        notes.doubt(
            "format",
            f"{taken}, but the numbers under {links.title(len(header) - 1)} may be a matrix's. "
            "Give `layout='matrix'` or `layout='edges'`.",
        )


def _is_like_a_matrix(links: Links) -> bool:
    """One column of numbers beside distinct labels, or many beside two columns of labels."""
    first, second = (links.rows.column(j, SAMPLE) for j in (0, 1))
    if len(links.header) == 2:
        is_distinct = len({*first}) == len(first)
        return any(links.header) and is_distinct and not numeric(first) and numeric(second)
    others = links.others[:_MOST_COMPARED]
    all_numbers = all(numeric(links.rows.column(j, SAMPLE)) for j in others)
    is_wide = all_numbers and len(others) > 2 and named_weight(links.header) is None
    return is_wide and not numeric(first) and {*first}.isdisjoint(second)


def choose_weights(links: Links, options: Options, notes: Notes) -> int | None:
    """The column that is asked for, else the one named as weights, else the only one of numbers."""
    header = links.header
    if options.weight_column is not None:
        column = position("weight", options.weight_column, header, len(header))
        if column not in links.others:
            problem = f"`weight={options.weight!r}` is one of the ends."
            raise ValueError(f"{problem} Give another column.")
        return column
    others = [j for j in links.others if header[j] not in options.drop]
    if (named := named_weight([header[j] for j in others])) is not None:
        return others[named]
    found = [j for j in others[:SAMPLE] if _holds_amounts(links, j)]
    if options.weighted:
        return _only_one(found, links, notes)
    return found[0] if len(found) == 1 and _NO_WEIGHTS.isdisjoint(words(header[found[0]])) else None


def _holds_amounts(links: Links, j: int) -> bool:
    title = links.header[j]
    cells = links.rows.column(j, SAMPLE)
    may_be_ids = j == 0 and any(links.header)
    if may_be_ids and (title.lower() == "id" or numbers_the_rows(links.rows, title)):
        return False
    return any(map(is_number, cells)) and numeric(cells)


def _only_one(found: list[int], links: Links, notes: Notes) -> int:
    if not found:
        raise ValueError(
            "`weight=True` finds no column of numbers beside the two ends. Leave it out."
        )
    if len(found) > 1:
        listed = ", ".join(map(links.title, found[:8]))
        raise ValueError(
            f"Several columns could be the weights ({listed}). Give `weight=` a name or position."
        )
    title = links.header[found[0]]
    if not _NO_WEIGHTS.isdisjoint(words(title)):
        problem = f"The weights were read from {title!r}, its only other numbers."
        notes.doubt("weights", f"{problem} Give `weight={title!r}` if that is right.")
    return found[0]
