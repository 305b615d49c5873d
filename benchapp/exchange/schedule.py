"""A client's AGS4 schedule (LBST) as planned tests, with the sample keys as the client wrote them."""

import json
import re
from collections import defaultdict
from collections.abc import Mapping

from benchapp.errors import Refused
from benchapp.exchange.ags4_syntax import SAMPLE_KEYS, Group, Line, read_groups
from benchapp.exchange.grid import MAX_ROWS
from benchapp.exchange.model import Findings, Options, Sheet, count_of, listing
from benchapp.methods import registry
from benchapp.methods.sheet import SheetRefused, read_fields
from benchapp.text import MAX_FIELD_CHARACTERS, Text

#: Other tests whose names hold the words "density" or "moisture".
_OTHER = re.compile(
    r"particles? dens|of (solid |soil )?(particles|solids)"
    r"|specific grav|py[ck]n?ometer|gas jar|\bmcv\b|moisture cond|compaction|proctor|rammer"
    r"|relation|optimum|\bomc\b|\bmdd\b|\bcbr\b|saturation moist|sand repl|water repl|sand cone|nuclear"
    r"|core cutter|triaxial|shear|oedometer|consolidat|permeab|suction|\bat (natural|as received)"
)
_WATER = re.compile(r"(moisture|water) content|natural moisture|^moisture$|\b(nmc|mc|lnmc|d ?2216)\b")
_ANY_SPECIMEN = "d7263"
#: The first that fits decides.
_DENSITIES = [
    (re.compile(pattern), method)
    for pattern, method in (
        (r"balloon|\bd ?2167|(in ?situ|in place|field) (dry |bulk )?density", "d2167"),
        (r"\bmin(imum)?\b.*(density|unit weight)|density.*\bmin(imum)?\b|\bd ?4254", "d4254-a"),
        (r"relative density|density index", "relative-density"),
        (r"\bmax(imum)?\b", ""),
        (r"density|unit weight|\bd ?7263|\blden\b", _ANY_SPECIMEN),
    )
]
_WAYS = {"d7263-a": r"immers|displace|wax|method a\b", "d7263-b": r"linear|direct|calip|method b\b"}
_WITHDRAWN = ("cancelled", "canceled", "not required")
_INSTRUCTIONS = ("LBST_TTYP", "LBST_METH", "LBST_PREP", "LBST_DEPN", "LBST_REM", "LBST_DETL")
_FIELDS = dict(zip(SAMPLE_KEYS, ("boring", "depth", "sample", "sample_type", "sample_id"), strict=True))


def methods_named(test: str, details: str = "") -> list[str]:
    """The methods that a test's name asks for. `d7263` alone leaves the way of measuring open."""
    name, details = (re.sub(r"[\W_]+", " ", words.lower()).strip() for words in (test, f"{test} {details}"))
    if _OTHER.search(name):
        return []
    density = next((method for pattern, method in _DENSITIES if pattern.search(name)), "")
    if density == _ANY_SPECIMEN:
        density = next((method for method, way in _WAYS.items() if re.search(way, details)), density)
    elif density == "d4254-a" and (letter := re.search(r"method ([bc])\b", details)):
        density = f"d4254-{letter[1]}"
    return [method for method in (density, "d2216" if _WATER.search(name) else "") if method]


def read(text: Text, options: Options, findings: Findings) -> list[Sheet]:
    groups = defaultdict(Group, read_groups(text, ("PROJ", "SAMP", "LBST")))
    requests = groups["LBST"]
    _check(text, requests)
    for number in sorted(number for group in groups.values() for number in group.strays):
        findings.fault(f"line {number}", "It must start with GROUP, HEADING, UNIT, TYPE or DATA.")
    project = _project(groups["PROJ"], findings)
    samples = {_keys(line): line.values for line in groups["SAMP"].lines if not line.surplus}
    sheets, skipped, open_ways = [], defaultdict(list), []
    for line in requests.lines:
        place, test = f"line {line.number}", line.values.get("LBST_TEST", "").strip()
        if line.surplus or not test:
            findings.fault(place, "Its values do not match the headings of LBST, or it names no test.")
            continue
        status = line.values.get("LBST_STAT", "").strip().lower()
        methods = methods_named(test, " ".join(line.values.get(name, "") for name in _INSTRUCTIONS[:2]))
        if not methods or status in _WITHDRAWN:
            skipped[f"{test} ({status})" if methods else test].append(line.number)
            continue
        if _ANY_SPECIMEN in methods:
            open_ways.append(str(line.number))
        values = _values(line, project, samples.get(_keys(line), {}), requests.units.get("SAMP_TOP", ""))
        for name in methods:
            method = registry.get(_way(options) if name == _ANY_SPECIMEN else name)
            request = [project.get("PROJ_ID"), *_keys(line), line.values.get("LBSG_REF"), test, name]
            try:
                inputs = read_fields(method, values, decimal_mark=options.decimal_mark)
                sheets.append(Sheet(place, method, inputs, json.dumps(request)))
            except SheetRefused as refusal:
                findings.fault(f"{place}, SAMP_TOP", str(refusal))
    findings.notes += [f"Skipped {count_of(len(lines), 'test')}: {test}" for test, lines in skipped.items()]
    if open_ways:
        findings.notes.append(
            f"The schedule does not say how to measure density (line {listing(open_ways)}), "
            f"so it is {_way(options)}. To choose, name the method: {' or '.join(_WAYS)}."
        )
    return sheets


def _project(group: Group, findings: Findings) -> Mapping[str, str]:
    project = next((line.values for line in group.lines), {})
    for line in group.lines:
        if line.surplus:
            findings.fault(f"line {line.number}", "Its values do not match the headings of PROJ.")
        elif line.values.get("PROJ_ID") != project.get("PROJ_ID"):
            findings.fault(f"line {line.number}", "This is a second project. Give each a file of its own.")
    if not project.get("PROJ_ID", "").strip():
        findings.notes.append("The schedule has no PROJ_ID in a group PROJ, so its tests have no project.")
    return project


def _way(options: Options) -> str:
    return options.method if options.method in _WAYS else "d7263-a"


def _check(text: Text, requests: Group) -> None:
    if text.content.lstrip().startswith('"**'):
        raise Refused(f"{text.name} is in the older AGS3 format. Ask for it as AGS4.")
    if not requests.lines:
        raise Refused(
            f"{text.name} schedules no tests: it has no LBST group with data. AGS4 results are not read."
        )
    if lacking := [name for name in ("LOCA_ID", "SAMP_TOP", "LBST_TEST") if name not in requests.headings]:
        raise Refused(f"{text.name}: the group LBST has no heading {', '.join(lacking)}.")
    if len(requests.lines) > MAX_ROWS:
        raise Refused(f"{text.name} has more than the limit of {MAX_ROWS} rows. Split it.")
    for line in requests.lines:
        if max(map(len, line.values.values()), default=0) > MAX_FIELD_CHARACTERS:
            raise Refused(
                f"{text.name}, line {line.number}: the limit is {MAX_FIELD_CHARACTERS} characters a value."
            )


def _keys(line: Line) -> tuple[str, ...]:
    return tuple(line.values.get(name, "") for name in SAMPLE_KEYS)


def _values(line: Line, project: Mapping[str, str], sample: Mapping[str, str], unit: str) -> dict[str, str]:
    values = {path: line.values.get(name, "") for name, path in _FIELDS.items()}
    remarks = [line.values.get(name, "").strip() for name in _INSTRUCTIONS]
    if due := line.values.get("LBST_DUE"):
        remarks.append(f"Due {due}")
    if line.values.get("LBST_TCNT", "") not in ("", "0", "1"):
        remarks.append(f"{line.values['LBST_TCNT']} tests asked for")
    return values | {
        "depth": values["depth"].strip() and f"{values['depth']} {unit or 'm'}",
        "project": project.get("PROJ_ID", ""),
        "project_name": project.get("PROJ_NAME", ""),
        "description": sample.get("SAMP_DESC", ""),
        "remarks": "; ".join(filter(None, remarks)),
    }
