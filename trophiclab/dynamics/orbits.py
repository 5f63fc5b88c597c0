"""Follow single states of a network of any size until they repeat.

A state is packed into 32-bit words, neuron i as bit i. Paths soon run into each other, so the
states visited are kept in a hash table, and a path stops at the first that is already there.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from .._checks import Ints
from .exact_fields import Rule


class Orbits(NamedTuple):
    """Where each start ended. The length is 0 for one that did not repeat within the limit."""

    lowest: Ints
    lengths: Ints
    distances: Ints
    visited: Ints  # begins with the path from the first start, if that was the only one


def follow(rule: Rule, starts: Ints, max_steps: int) -> Orbits:
    """Follow each packed state in ``starts`` for at most ``max_steps`` updates."""
    room = 2 * max_steps + 2
    lengths, distances = np.zeros((2, len(starts)), dtype=np.int64)
    visited = np.empty((room, starts.shape[1]), dtype=np.uint32)
    orbits = Orbits(np.zeros_like(starts), lengths, distances, visited)
    first_edge = np.searchsorted(rule.sources, np.arange(rule.n + 1))
    fields = np.zeros((len(rule.digits), rule.n), dtype=np.int64)
    np.add.at(fields.T, rule.targets, rule.off * rule.digits.T)
    table = np.zeros(2 << room.bit_length(), dtype=np.int64)
    notes = np.empty((3, room), dtype=np.int64)
    wiring = first_edge, rule.targets.view(np.uint64), (1 - rule.off) * rule.digits
    test = rule.width, rule.slack, rule.least
    _search(wiring, test, fields, starts, max_steps, table, notes, *orbits)
    return orbits


@njit(cache=True, nogil=True)
def _search(
    wiring: tuple, test: tuple, fields: Ints, starts: Ints, max_steps: int, table: Ints,
    notes: Ints, lowest: Ints, lengths: Ints, distances: Ints, visited: Ints,
) -> None:  # fmt: skip
    """``table`` holds 1 + a row of ``visited``, or 0; ``fields`` begins with all at rest."""
    # For each visited state: its place in the table, a start with its attractor, its distance.
    slots, owner, distance = notes[0], notes[1], notes[2]
    state, words, used = np.zeros(starts.shape[1], dtype=np.uint32), starts.shape[1], 0
    for start in range(len(starts)):
        first = used
        for w in range(words):
            visited[used, w] = starts[start, w]
        slot = _slot(table, visited, used)
        while table[slot] == 0 and used - first < max_steps:
            table[slot], slots[used] = used + 1, slot
            _move(wiring, fields, state, visited[used])
            used += 1
            _fire(test, fields, visited[used])
            slot = _slot(table, visited, used)
        met = table[slot] - 1
        if met >= first:  # a new cycle
            best = met
            for row in range(met, used):
                owner[row], distance[row] = start, 0
                best = row if _order(visited, row, best) < 0 else best
            lengths[start], end = used - met, met
            for w in range(words):
                lowest[start, w] = visited[best, w]
        elif met >= 0:  # an earlier path
            lengths[start], end = lengths[owner[met]], used
            for w in range(words):
                lowest[start, w] = lowest[owner[met], w]
        if met >= 0:
            distances[start] = distance[met] + end - first
            for row in range(first, end):
                owner[row], distance[row] = start, distance[met] + end - row
        # The limit is on the whole orbit, so that no start's fate depends on the others.
        if distances[start] + lengths[start] > max_steps:
            lengths[start] = 0
        if lengths[start] == 0 or used + max_steps >= len(visited):
            for row in range(first, used):
                table[slots[row]] = 0
            used = first


@njit(cache=True, nogil=True)
def _move(wiring: tuple, fields: Ints, state: Ints, new: Ints) -> None:
    """Bring the fields up to date from the neurons that changed. Whole numbers do not drift."""
    first_edge, targets, digits = wiring
    for w in range(len(state)):
        changed, state[w] = np.int64(state[w] ^ new[w]), new[w]
        for bit in range(32):
            if not changed >> bit & 1:
                continue
            i, sign = 32 * w + bit, 2 * (new[w] >> bit & 1) - 1
            for place in range(len(digits)):
                for e in range(np.uint64(first_edge[i]), np.uint64(first_edge[i + 1])):
                    fields[place, targets[e]] += sign * digits[place, e]


@njit(cache=True, nogil=True)
def _fire(test: tuple, fields: Ints, new: Ints) -> None:
    """Pack the state that these fields give, reading each sign as ``exact_fields`` describes."""
    width, slack, least = test
    for w in range(len(new)):
        word = 0
        for j in range(32 * w, min(32 * w + 32, fields.shape[1])):
            total, place = fields[0, j], 1
            while place < len(fields) and abs(total) < slack:
                total, place = (total << width) + fields[place, j], place + 1
            word |= (total >= least) << (j & 31)
        new[w] = word


@njit(cache=True, nogil=True)
def _slot(table: Ints, visited: Ints, row: int) -> int:
    """The place in the table that holds the state ``visited[row]``, or the empty one that would."""
    code = 0
    for w in range(visited.shape[1]):
        code = (code ^ visited[row, w]) * 0x2545F4914F6CDD1D
        code ^= code >> 32
    slot = code & (len(table) - 1)
    while table[slot] and _order(visited, table[slot] - 1, row):
        slot = (slot + 1) & (len(table) - 1)
    return slot


@njit(cache=True, nogil=True)
def _order(visited: Ints, a: int, b: int) -> np.int64:
    """Negative, zero or positive as state a is below, equal to or above state b."""
    w = visited.shape[1] - 1
    while w > 0 and visited[a, w] == visited[b, w]:
        w -= 1
    return np.int64(visited[a, w]) - np.int64(visited[b, w])
