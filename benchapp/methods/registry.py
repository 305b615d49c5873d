"""Every method by its id, and the one way to evaluate a test."""

from importlib import import_module

from benchapp.errors import Refused
from benchapp.methods.limits import Limits
from benchapp.methods.method import IDENTITY, Method
from benchapp.methods.model import Evaluation, Inputs
from benchapp.methods.worksheet import Worksheet

__all__ = ["IDENTITY", "METHODS", "evaluate", "get"]

#: The modules that hold a `METHOD`, in the order in which the methods are offered.
_MODULES = (
    "d7263.method_a",
    "d7263.method_b",
    "d4254.method_a",
    "d4254.method_b",
    "d4254.method_c",
    "d4254.relative_density",
    "d2167.in_place",
    "d4718.to_total",
    "d4718.to_finer",
    "d2216",
    "d4254.mold_calibration",
    "d2167.balloon_calibration",
    "d7263.wax_density",
    "balance_check",
)
METHODS: dict[str, Method] = {
    method.id: method for method in (import_module(f"benchapp.methods.{name}").METHOD for name in _MODULES)
}
_DEFAULTS = Limits()


def get(method_id: str) -> Method:
    method = METHODS.get(method_id.strip().lower())
    if method is None:
        raise Refused(f'There is no method "{method_id}". Choose from: {", ".join(METHODS)}.')
    return method


def evaluate(
    method_id: str, inputs: Inputs, limits: Limits = _DEFAULTS, *, uncertainty: bool = True
) -> Evaluation:
    """All that follows from a test's inputs. A bad value is a `Problem`, never an exception."""
    method = get(method_id)
    worksheet = Worksheet(method, inputs, limits, uncertainty=uncertainty)
    method.procedure(worksheet)
    return worksheet.evaluation()
