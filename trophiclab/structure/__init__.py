"""Measures of a network's structure: levels, incoherence, spectra and predictors."""
