"""Keep public names at the paths that older pickles and scripts know them by."""

import sys
from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import Any

# Each former module of `dynamics`: where in `dynamics` its names are now, and those names.
DYNAMICS = {
    "exact_fields": ("attractors.exact_fields", ["Rule"]),
    "landscape": ("attractors.exhaustive", ["attractor_landscape"]),
    "sampled_attractors": ("attractors.sampled", ["sample_attractors"]),
    "prediction": ("recall.prediction", ["Prediction", "predicted_recall"]),
    "thermal": ("noise.simulation", ["simulated_critical_temperature", "thermal_overlap"]),
    "mean_field": (
        "noise.mean_field",
        ["Scaling", "critical_scaling", "critical_temperature", "mean_field_overlap"],
    ),
}


def forward_to(module: str, *names: str) -> Callable[[str], Any]:
    """A module's ``__getattr__`` that fetches these names from their present home."""

    def fetch(name: str) -> Any:
        if name not in names:
            raise AttributeError(name)
        return getattr(import_module(module, __package__), name)

    return fetch


def restore_dynamics(namespace: dict[str, Any]) -> None:
    """Make the former modules importable, given the globals of ``dynamics``."""
    for former, (home, names) in DYNAMICS.items():
        module = ModuleType(f"{__package__}.dynamics.{former}")
        vars(module).update(__getattr__=forward_to(f".dynamics.{home}", *names), __all__=names)
        namespace[former] = sys.modules[module.__name__] = module
