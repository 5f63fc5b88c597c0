"""What happens on a network: a folder for each model.

In each, the public functions state the model and check their input, and the kernels make it fast.
"""

from .._moved import restore_dynamics

restore_dynamics(globals())
