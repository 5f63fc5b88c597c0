"""The index, made from the glossary and from the chapters' own words. makeindex sorts it.

A term is indexed wherever a chapter links to it, and in the sections of those chapters that say
most about it. A chapter that never links a word, such as "field", may mean something else by it.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from docutils import nodes
from sphinx.util import texescape

from .arranging import CHAPTERS, chapters_of
from .glossary import PAGE as GLOSSARY
from .glossary import terms_of
from .links import destination
from .markup import latex

MOST_SECTIONS = 6  # for each term, beside its links
FEWEST_MENTIONS = 3  # in a section, where a mention in the heading counts for as many
FUNCTION = re.compile(r"tl\.([\w.]+)")


@dataclass
class Term:
    name: str
    anchor: str
    chapters: list[str]  # those that the glossary says explain it
    other_words: list[str]  # those in italics in its definition
    links: list[tuple[str, nodes.reference]] = field(default_factory=list)

    @classmethod
    def read(cls, entry: nodes.section) -> "Term":
        places = filter(None, map(destination, entry.findall(nodes.reference)))
        chapters = [page for page, _ in places if page.startswith(CHAPTERS)]
        italics = [" ".join(words.astext().split()) for words in entry.findall(nodes.emphasis)]
        return cls(entry[0].astext(), entry["ids"][0], chapters, italics)

    def pattern(self) -> str:
        """Its name, or a form that a chapter links, such as "rewired" for "rewiring"."""
        linked = {link.astext().lower() for _, link in self.links}
        forms = {self.name, *(form for form in linked if form.startswith(self.name[:5]))}
        forms = {form for form in forms if form.count(" ") == self.name.count(" ")}
        return "|".join(re.escape(form).replace(r"\ ", r"\s") for form in sorted(forms))

    def mark(self, is_main: bool = False) -> nodes.raw:
        label = f"index-{self.anchor}"
        entry = rf"\indexentryat{{{key(self.name)}}}{{{label}}}"
        return latex(entry + rf"\label{{{label}}}" * is_main)


def key(words: str, style: str = "") -> str:
    """An entry as makeindex reads it: what it is sorted by, and what is printed."""
    printed = rf"{style}{{{texescape.escape(words, 'xelatex')}}}"
    order = re.sub(r"[^\w ]|_", " ", words.lower())
    return order + "@" + re.sub('(["!@|])', r'"\1', printed)


def make_index(book: nodes.document) -> nodes.raw:
    """Mark the places in the chapters, and return what prints the index."""
    terms = {term.anchor: term for term in map(Term.read, terms_of(book))}
    for chapter in chapters_of(book):
        for link in chapter.findall(nodes.reference):
            page, anchor = destination(link) or ("", "")
            if page == GLOSSARY and anchor:
                terms[anchor].links.append((chapter["docname"], link))
    mark_discussions(book, list(terms.values()))
    for term in terms.values():
        mark_links(term)
    mark_functions(book)
    return latex("\n".join(["", *cross_references(list(terms.values())), r"\printindex", ""]))


def mark_links(term: Term) -> None:
    """The main place is the first link in the chapter that the glossary names, or else in any."""
    named = [link for chapter, link in term.links if chapter in term.chapters]
    links = [link for _, link in term.links]
    for link in links:
        link.parent.insert(link.parent.index(link), term.mark(link is (named or links)[0]))


def prose(block: nodes.Element) -> Iterator[nodes.Text]:
    """The words of a section, without those of its heading, subsections, code or cards."""
    skipped = nodes.section | nodes.title | nodes.FixedTextElement | nodes.literal | nodes.math
    for child in block.children:
        if isinstance(child, nodes.Text):
            yield child
        elif not isinstance(child, skipped) and "claim" not in child["classes"]:
            yield from prose(child)


def mark_discussions(book: nodes.document, terms: list[Term]) -> None:
    # The longest first, so that "generator temperature" is not also a mention of "generator".
    terms = sorted(terms, key=lambda term: -len(term.name))
    forms = "|".join(f"({term.pattern()})" for term in terms)
    mention = re.compile(rf"(?<![\w-])(?:{forms})s?(?![\w-])", re.I)
    found = defaultdict(list)
    for chapter in chapters_of(book):
        for section in chapter.findall(nodes.section):
            places = defaultdict(list)
            for text in prose(section):
                for match in mention.finditer(text):
                    places[match.lastindex].append((text, match.start()))
            in_heading = {match.lastindex for match in mention.finditer(section[0].astext())}
            for number, term in enumerate(terms, 1):
                links = [link for name, link in term.links if name == chapter["docname"]]
                linked = {id(text) for link in links for text in link.findall(nodes.Text)}
                is_new = not any(id(text) in linked for text, _ in places[number])
                # A term of several words is seldom used in passing.
                score = len(places[number]) * (FEWEST_MENTIONS if " " in term.name else 1)
                score += FEWEST_MENTIONS * (number in in_heading)
                if links and places[number] and is_new and score >= FEWEST_MENTIONS:
                    found[number].append((score, *places[number][0], term))
    best = [sorted(each, key=lambda one: -one[0])[:MOST_SECTIONS] for each in found.values()]
    insert_marks([(text, start, term.mark()) for each in best for _, text, start, term in each])


def insert_marks(marks: list[tuple[nodes.Text, int, nodes.raw]]) -> None:
    """Put each mark just before its word, so that the two fall on the same page."""
    by_text = defaultdict(list)
    for mark in marks:
        by_text[id(mark[0])].append(mark)
    for group in by_text.values():
        pieces, done = [], 0
        for text, start, raw in sorted(group, key=lambda mark: mark[1]):
            pieces += [nodes.Text(text[done:start]), raw]
            done = start
        # Equal texts compare as the same, so `replace` might take an earlier one.
        place = next(i for i, child in enumerate(text.parent.children) if child is text)
        text.parent[place : place + 1] = [*pieces, nodes.Text(text[done:])]


def mark_functions(book: nodes.document) -> None:
    """The book has no API reference, so index where each chapter's prose first names a function."""
    for chapter in chapters_of(book):
        first: dict[str, nodes.literal] = {}
        for code in chapter.findall(nodes.literal):
            if (name := FUNCTION.match(code.astext())) and not isinstance(code.parent, nodes.title):
                first.setdefault(name[1], code)
        for function, code in first.items():
            entry = key(function, r"\texttt")
            code.parent.insert(code.parent.index(code), latex(rf"\indexentryat{{{entry}}}{{}}"))


def cross_references(terms: list[Term]) -> list[str]:
    """Lead to a term from the words that it defines, and from a last word that terms share."""
    leads, endings = defaultdict(list), defaultdict(list)
    for term in terms:
        for words in term.other_words:
            if not term.name.startswith(words):
                leads[words].append(term.name)
        if " " in term.name:
            endings[term.name.split()[-1]].append(term.name)
    leads |= {word: names for word, names in endings.items() if len(names) > 1}
    return [
        rf"\indexsee{{{key(words)}}}{{{texescape.escape('; '.join(names), 'xelatex')}}}"
        for words, names in leads.items()
    ]
