"""Slow, obvious versions of the fast routines, which the tests compare against."""
