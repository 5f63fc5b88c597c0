"""Spreading: a pulse of activity that starts at the basal nodes."""

from .models import Outbreak, complex_contagion, neural_pulse

__all__ = ["Outbreak", "complex_contagion", "neural_pulse"]
