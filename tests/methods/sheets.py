"""Calculating a sheet in a test, and reading what came of it."""

import tomllib
from dataclasses import replace

from benchapp.assets import RESOURCES
from benchapp.methods.limits import Limits
from benchapp.methods.model import Equipment
from benchapp.methods.registry import evaluate
from benchapp.methods.sheet import SheetRefused, read_sheet, refusals


def sample(method, /, **changes):
    """The method's sample sheet, with fields changed or, by None, taken off."""
    text = (RESOURCES / "samples" / f"{method}.toml").read_text(encoding="utf-8")
    return {key: value for key, value in (tomllib.loads(text) | changes).items() if value is not None}


def run(sheet, *, limits=None, equipment=None):
    """The evaluation of a sheet. `equipment` maps a path, or the start of one, to what gave its value."""
    method, inputs = read_sheet(sheet)
    for start, item in (equipment or {}).items():
        inputs |= {p: replace(given, equipment=item) for p, given in inputs.items() if p.startswith(start)}
    return evaluate(method.id, inputs, Limits.from_mapping(limits or {}))


def calc(sheet, **options):
    evaluation = run(sheet, **options)
    assert refusals(evaluation) == []
    return evaluation


def refusal(sheet):
    """Why the sheet is refused, or an empty text."""
    try:
        return "\n".join(refusals(run(sheet)))
    except SheetRefused as error:
        return str(error)


def reported(evaluation, *names):
    return [evaluation.results[name].value for name in names]


def exact(evaluation, name):
    return float(evaluation.results[name].exact)


def check(evaluation, name):
    return next((each for each in evaluation.checks if each.name == name), None)


def outcome(sheet, name, **options):
    """How one check of a sheet comes out; None if it is left out."""
    found = check(calc(sheet, **options), name)
    return found and found.outcome.value


def step(evaluation, key):
    return next(each for each in evaluation.steps if each.key == key)


def balance(readability, capacity="60 kg", **more):
    return Equipment("balance", "Balance 1", readability=readability, capacity=capacity, **more)
