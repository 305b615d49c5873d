"""A data sheet, nested as TOML gives it, to and from a test's inputs."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from difflib import get_close_matches
from typing import Any

from benchapp.errors import Refused
from benchapp.methods import registry
from benchapp.methods.method import LONGEST_LIST, UNITS, Method, pattern_of
from benchapp.methods.model import Evaluation, Field, Input, Inputs, Kind
from benchapp.methods.quantity import named, parse, written


class SheetRefused(Refused):
    """All that is wrong with one sheet, a sentence for each."""

    def __init__(self, errors: Sequence[str]) -> None:
        super().__init__("\n".join(errors))
        self.errors = tuple(errors)


def read_sheet(
    sheet: Mapping[str, Any], *, decimal_mark: str | None = None, date_order: str | None = None
) -> tuple[Method, dict[str, Input]]:
    if not isinstance(sheet.get("method"), str):
        raise SheetRefused(
            [f"The sheet names no method. Set method to one of: {', '.join(registry.METHODS)}."]
        )
    try:
        method = registry.get(sheet["method"])
    except Refused as error:
        raise SheetRefused([str(error)]) from None
    flat: dict[str, object] = {}
    for path, value in _flatten({key: value for key, value in sheet.items() if key != "method"}, ""):
        if path in flat:
            raise SheetRefused([f"{path} is given twice."])
        flat[path] = value
    return method, read_fields(method, flat, decimal_mark=decimal_mark, date_order=date_order)


def _flatten(node: object, path: str) -> Iterator[tuple[str, object]]:
    if not isinstance(node, Mapping | list | tuple):
        yield path, node
        return
    if path and not node:
        yield path, None
    for key, child in node.items() if isinstance(node, Mapping) else enumerate(node, 1):
        yield from _flatten(child, f"{path}.{key}" if path else str(key))


def read_fields(
    method: Method,
    values: Mapping[str, object],
    *,
    decimal_mark: str | None = None,
    date_order: str | None = None,
) -> dict[str, Input]:
    """Inputs from values by path. A blank is absent."""
    inputs, errors, unknown = {}, [], False
    for path, value in values.items():
        field = method.field(path)
        blank = value is None or (isinstance(value, str) and not value.strip())
        try:
            if field is None and not (blank and _inside(method, pattern_of(path))):
                unknown = True
                raise Refused(_unknown(method, path))
            if field and not blank:
                mark = decimal_mark if isinstance(value, str) else "."
                inputs[path] = parse(field, _text(field, value), decimal_mark=mark, date_order=date_order)
        except Refused as error:
            errors.append(str(error))
    if unknown:
        names = ", ".join(_as_written(field.path) for field in (UNITS, *method.own_fields))
        errors.append(f"Besides the sample's identity, {method.id} takes: {names}.")
    if errors:
        raise SheetRefused(list(dict.fromkeys(errors)))
    return inputs


def _text(field: Field, value: object) -> str:
    # Without quotes, sample 1.10 has become 1.1 before it gets here.
    if field.kind is Kind.TEXT and isinstance(value, float | bool):
        raise Refused(f"{named(field)} is text. Put it in quotes, so that it is kept exactly.")
    return value.isoformat() if isinstance(value, date) else str(value)


def _inside(method: Method, pattern: str) -> list[str]:
    return [field.path for field in method.fields if field.path.startswith(f"{pattern}.")]


def _unknown(method: Method, path: str) -> str:
    pattern, patterns = pattern_of(path), [field.path for field in method.fields]
    if inside := _inside(method, pattern):
        return f"{path} must be a list or table, which holds {', '.join(inside).replace('.N', '.1')}."
    if (outside := pattern.rpartition(".")[0]) in patterns:
        return f"{outside.replace('.N', '.1')} takes one value, not a list or table."
    if any(part.isdecimal() for part in pattern.split(".")):
        return f"{path} is out of range: a list is numbered from 1 to {LONGEST_LIST}."
    like = _most_like(method, pattern)
    return f"{path} is not a field of {method.id}." + (f" Did you mean {like}?" if like else "")


def _most_like(method: Method, pattern: str) -> str | None:
    """Among the fields of the same list, by name or by label. What they all start with is no likeness."""
    parent, _, name = pattern.removesuffix(".N").rpartition(".")
    start = f"{parent}." if parent and _inside(method, parent) else ""
    known = {
        words: field.path
        for field in method.fields
        if field.path.startswith(start)
        for words in (
            field.label.lower().replace(" ", "_"),
            field.path.removeprefix(start).removesuffix(".N"),
        )
    }
    like = get_close_matches((name if start else pattern).lower(), known, 1)
    return _as_written(known[like[0]]) if like else None


def _as_written(pattern: str) -> str:
    return pattern.removesuffix(".N").replace(".N", ".1")


def write_sheet(method_id: str, inputs: Inputs) -> dict[str, Any]:
    """The sheet that `read_sheet` reads back as these inputs, less their equipment."""
    order = {field.path: place for place, field in enumerate(registry.get(method_id).fields)}
    tree: dict[str, Any] = {"method": method_id}
    for path in sorted(inputs, key=lambda path: order.get(pattern_of(path), len(order))):
        *branches, leaf = path.split(".")
        node = tree
        for branch in branches:
            node = node.setdefault(branch, {})
        node[leaf] = written(inputs[path])
    return {key: _with_lists(node) for key, node in tree.items()}


def _with_lists(node: Any) -> Any:
    if not isinstance(node, dict):
        return node
    children = {key: _with_lists(child) for key, child in node.items()}
    if not all(key.isdecimal() for key in children):
        return children
    gap = type(next(iter(children.values())))
    return [children.get(str(number), gap()) for number in range(1, max(map(int, children)) + 1)]


def refusals(evaluation: Evaluation) -> list[str]:
    """Why a typed sheet cannot be calculated. Waiting for the oven, or for agreement, is no reason."""
    missing = [f"{named(field)} is missing." for field in evaluation.missing]
    return [problem.message for problem in evaluation.problems] + missing
