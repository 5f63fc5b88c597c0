"""Attractors: where a network of binary neurons ends up, from all states or from a sample."""

from .exhaustive import attractor_landscape
from .landscapes import Landscape
from .sampled import sample_attractors

__all__ = ["Landscape", "attractor_landscape", "sample_attractors"]
