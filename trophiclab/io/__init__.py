"""Files in and out."""

from .reading import from_dataframe as from_dataframe
