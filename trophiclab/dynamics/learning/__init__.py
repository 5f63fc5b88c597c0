"""Learning: store patterns in the edges of a network."""

from .memory import Memory
from .rules import hebb, iterative_hebb, random_patterns

__all__ = ["Memory", "hebb", "iterative_hebb", "random_patterns"]
