"""Every method by its id, and the one way to evaluate a test."""

from benchapp.errors import Refused
from benchapp.methods import (
    balance_check,
    balloon_calibration,
    d2167,
    d2216,
    d4254_a,
    d4254_b,
    d4254_c,
    d4718_finer,
    d4718_total,
    d7263_a,
    d7263_b,
    mold_calibration,
    relative_density,
    wax_density,
)
from benchapp.methods.limits import Limits
from benchapp.methods.method import IDENTITY, Method
from benchapp.methods.model import Evaluation, Inputs
from benchapp.methods.worksheet import Worksheet

__all__ = ["IDENTITY", "METHODS", "evaluate", "get"]

_MODULES = (
    d7263_a,
    d7263_b,
    d4254_a,
    d4254_b,
    d4254_c,
    relative_density,
    d2167,
    d4718_total,
    d4718_finer,
    d2216,
    mold_calibration,
    balloon_calibration,
    wax_density,
    balance_check,
)
METHODS: dict[str, Method] = {module.METHOD.id: module.METHOD for module in _MODULES}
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
