"""The data of readings and signatures as it is stored. Every later release must still read these forms."""

from collections.abc import Mapping
from dataclasses import fields, replace
from decimal import Decimal
from typing import Any

from benchapp.methods.model import (
    Check,
    Equipment,
    Evaluation,
    Input,
    Outcome,
    Result,
    Trial,
    Trials,
    Uncertainty,
)
from benchapp.records.model import Evidence, Observation

Data = dict[str, Any]
_EQUIPMENT = [field.name for field in fields(Equipment)]


def from_observation(observation: Observation, reason: str = "") -> Data:
    data: Data = {"field": observation.path, "value": None}
    if given := observation.input:
        data["value"] = given.value
        if given.unit is not None:
            data["unit"] = given.unit
        if given.later:
            data["later"] = given.later
        if given.equipment:
            data["equipment"] = {key: value for key in _EQUIPMENT if (value := getattr(given.equipment, key))}
    if observation.evidence:
        data["evidence"] = from_evidence(observation.evidence)
    return {**data, "reason": reason} if reason else data


def from_evidence(evidence: Evidence) -> Data:
    return {
        "raw": evidence.raw.decode("latin-1"),  # one character for each byte
        "trace": [list(sample) for sample in evidence.trace],
        "rule": dict(evidence.rule),
        "by_hand": evidence.by_hand,
    }


def to_observation(data: Mapping[str, Any]) -> Observation:
    given = equipment = evidence = None
    if item := data.get("equipment"):
        equipment = Equipment(**{"kind": "", "name": ""} | {k: item[k] for k in _EQUIPMENT if k in item})
    if data["value"] is not None:
        given = Input(str(data["value"]), data.get("unit"), equipment, data.get("later", ""))
    if sent := data.get("evidence"):
        trace = tuple((seconds, value, stable) for seconds, value, stable in sent["trace"])
        evidence = Evidence(sent["raw"].encode("latin-1"), trace, sent["rule"], sent["by_hand"])
    return Observation(data["field"], given, evidence)


def freeze(evaluation: Evaluation) -> Data:
    """All that a data sheet reports."""
    data: Data = {
        "results": [{"name": name, **_from_result(result)} for name, result in evaluation.results.items()],
        "checks": [
            {
                "name": check.name,
                "clause": check.clause,
                "outcome": check.outcome.value,
                "message": check.message,
                "deviation": check.deviation,
            }
            for check in evaluation.checks
        ],
    }
    if trials := evaluation.trials:
        data["trials"] = {
            "each": [[t.number, str(t.density), t.reported, t.counts] for t in trials.trials],
            "band": [str(trials.low), str(trials.high), str(trials.percent)],
        }
    return data


def thaw(data: Mapping[str, Any], evaluation: Evaluation) -> Evaluation:
    trials = None
    if frozen := data.get("trials"):
        each = tuple(
            Trial(n, Decimal(density), shown, counts) for n, density, shown, counts in frozen["each"]
        )
        trials = Trials(each, *map(Decimal, frozen["band"]))
    return replace(
        evaluation,
        results={result["name"]: _to_result(result) for result in data["results"]},
        checks=tuple(
            Check(c["name"], c["clause"], Outcome(c["outcome"]), c["message"], c["deviation"])
            for c in data["checks"]
        ),
        trials=trials,
    )


def _from_result(result: Result) -> Data:
    data: Data = {"label": result.label, "value": result.value, "unit": result.unit}
    if result.exact is not None:
        data["exact"] = str(result.exact)
    if u := result.uncertainty:
        data["uncertainty"] = {
            "expanded": u.expanded,
            "coverage": u.coverage,
            "largest": u.largest,
            "standard": str(u.standard),
            "freedom": u.freedom,
        }
    return data


def _to_result(data: Mapping[str, Any]) -> Result:
    return Result(
        data["label"],
        data["value"],
        data["unit"],
        Decimal(data["exact"]) if "exact" in data else None,
        _to_uncertainty(u) if (u := data.get("uncertainty")) else None,
    )


def _to_uncertainty(u: Mapping[str, Any]) -> Uncertainty:
    return Uncertainty(
        u["expanded"], u["coverage"], u["largest"], Decimal(u["standard"]), u.get("freedom", "")
    )
