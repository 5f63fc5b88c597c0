"""The two ways in which a measure can have no value, although its input is sound."""

__all__ = ["ConvergenceError", "UndefinedError"]


class _NoValueError(ValueError):
    def __init__(self, problem: str, reason: str = "", advice: str = "") -> None:
        super().__init__(f"{problem}: {reason}. {advice}".strip() if reason else problem)
        self.reason = reason


class UndefinedError(_NoValueError):
    """The measure does not exist for this network, as classical levels without a basal node.

    It is a ``ValueError``, and its ``reason`` is the part of the message that says why.
    """


class ConvergenceError(_NoValueError):
    """The measure exists, but the solver did not find it.

    It is a ``ValueError``, and its ``reason`` is the part of the message that says why.
    """
