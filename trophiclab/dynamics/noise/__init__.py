"""Noise: how much of a stored pattern survives it, by simulation and in mean field."""
