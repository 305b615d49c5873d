"""Results as an AGS 4.1.1 file: LDEN, RELD, IDEN and LNMC, with the groups that they depend on."""

import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import BinaryIO

from anyascii import anyascii

from benchapp import __version__
from benchapp.errors import Refused
from benchapp.exchange import facts
from benchapp.exchange.ags4_dictionary import CODES, GROUPS, TYPES, UNITS
from benchapp.exchange.ags4_syntax import SAMPLE_KEYS, write_group
from benchapp.exchange.model import Delivery, listing
from benchapp.exchange.progress import Progress
from benchapp.methods.quantity import decimals
from benchapp.records.model import Status, StoredTest

Values = dict[str, str]

_GROUP_OF = {
    "d7263-a": "LDEN",
    "d7263-b": "LDEN",
    "d4254-a": "RELD",
    "d4254-b": "RELD",
    "d4254-c": "RELD",
    "relative-density": "RELD",
    "d2167": "IDEN",
    "d2216": "LNMC",
}
_DENSITIES = {
    "LDEN": {"LDEN_BDEN": "moist_density", "LDEN_DDEN": "dry_density"},
    "RELD": {"RELD_DMAX": "max_density", "RELD_DMIN": "min_density"},
    "IDEN": {"IDEN_IDEN": "moist_density"},
    "LNMC": {},
}
_CONDITIONS = {"intact": "UNDISTURBED", "remolded": "RECOMPACTED", "reconstituted": "RECOMPACTED"}


def write_ags4(file: BinaryIO, tests: Iterable[StoredTest], delivery: Delivery, progress: Progress) -> None:
    transfer = _Transfer(delivery)
    for test in facts.carried(tests, _GROUP_OF, "AGS4", delivery):
        transfer.add(test)
    if delivery.written:
        groups = transfer.groups()
        for done, (name, rows) in enumerate(groups.items()):
            progress("Writing", done, len(groups))
            write_group(file, name, GROUPS[name], rows)


class _Transfer:
    def __init__(self, delivery: Delivery) -> None:
        self._delivery = delivery
        self._rows: dict[str, dict[tuple[str, ...], Values]] = defaultdict(dict)  # by group, then by key
        self._projects: dict[str, str] = {}
        self._meanings: dict[tuple[str, str], object] = {}
        self._respelled: dict[str, str] = {}
        self._rounded: list[str] = []
        self._renamed: list[str] = []
        self._signed = True
        self._simulated = False

    def add(self, test: StoredTest) -> None:
        group, project = _GROUP_OF[test.method], facts.text(test, "project")
        self._projects[project] = self._projects.get(project) or facts.text(test, "project_name")
        sample = self._sample(test)
        if clash := self._clash(test, sample):
            self._delivery.leave_out(test, clash)
            return
        row = sample | {name: self._ascii(value) for name, value in _results(test, group).items()}
        self._rows["LOCA"][(sample["LOCA_ID"],)] = sample
        if group == "IDEN":
            keys, repeat = ["LOCA_ID", "IDEN_DPTH"], "IDEN_TESN"
            row |= {"IDEN_DPTH": sample["SAMP_TOP"], repeat: row["SPEC_REF"] or row["SAMP_REF"] or "1"}
        else:
            keys, repeat = [*SAMPLE_KEYS, "SPEC_DPTH"], "SPEC_REF"
            row["SPEC_DPTH"] = self._depth(test, "specimen_depth")
            self._rows["SAMP"][tuple(sample.values())] = sample
        if tuple(row[key] for key in (*keys, repeat)) in self._rows[group]:
            row[repeat] = f"{row[repeat]} {test.id}".strip()
            self._renamed.append(test.id)
        self._rows[group][tuple(row[key] for key in (*keys, repeat))] = row
        self._signed &= test.status is Status.SIGNED
        self._simulated |= test.simulated
        self._delivery.written += 1

    def _sample(self, test: StoredTest) -> Values:
        reference, kind, name = (
            self._ascii(facts.text(test, p)) for p in ("sample", "sample_type", "sample_id")
        )
        values = self._ascii(facts.place(test)), self._depth(test, "depth"), reference, kind, name
        return dict(zip(SAMPLE_KEYS, values, strict=True))

    def _clash(self, test: StoredTest, sample: Values) -> str:
        """Two things must not go by one key, or the client's database would merge them."""
        if not sample["LOCA_ID"].strip():
            return "its boring has no spelling in ASCII"
        if sample["SAMP_TYPE"] and not all(map(str.strip, sample["SAMP_TYPE"].split("+"))):
            return "AGS4 joins sample types with +, and its own has nothing on one side of that sign"
        claims: dict[tuple[str, str], object] = {("boring", sample["LOCA_ID"]): facts.place(test)}
        if _GROUP_OF[test.method] != "IDEN":
            claims["sample", " ".join(sample.values())] = facts.text(test, "sample")
            if sample["SAMP_ID"]:
                claims["sample ID", sample["SAMP_ID"]] = sample
        for (what, key), meaning in claims.items():
            if self._meanings.get((what, key), meaning) != meaning:
                return f"in this file the {what} '{key.strip()}' already stands for another"
        self._meanings |= claims
        return ""

    def _depth(self, test: StoredTest, path: str) -> str:
        metres = facts.number(test, path, "m")
        if metres is None:
            return ""
        if metres != round(metres, 2):
            self._rounded.append(test.id)
        return decimals(metres, 2)

    def _ascii(self, text: str) -> str:
        if text.isascii() and text.isprintable():
            return text
        for word in re.findall(r"\S*[^\0-\x7f]\S*", text):
            self._respelled[word] = _in_ascii(word)
        if "\n" in text:
            self._respelled["a line break"] = "a space"
        return _in_ascii(text)

    def groups(self) -> dict[str, list[Values]]:
        if len(self._projects) > 1:
            raise Refused(
                "An AGS4 file holds one project. Choose one (--project) of: "
                f"{listing(sorted(self._projects), 30)}."
            )
        ((project, name),) = self._projects.items()
        groups = {
            "PROJ": [{"PROJ_ID": self._ascii(project), "PROJ_NAME": self._ascii(name)}],
            "TRAN": [self._transmittal()],
            **{group: list(self._rows[group].values()) for group in GROUPS if self._rows[group]},
        }
        self._tell()
        return groups | _definitions(groups)

    def _transmittal(self) -> Values:
        return {
            "TRAN_ISNO": "1",
            "TRAN_DATE": date.today().isoformat(),
            "TRAN_PROD": self._ascii(self._delivery.lab).strip() or "Not stated",
            "TRAN_STAT": "Final" if self._signed and not self._simulated else "Draft",
            "TRAN_DESC": "Soil test results" + (", with SIMULATED tests" if self._simulated else ""),
            "TRAN_AGS": "4.1.1",
            "TRAN_RECV": self._ascii(self._delivery.recipient).strip() or "Not stated",
            "TRAN_DLIM": "|",
            "TRAN_RCON": "+",
            "TRAN_REM": f"Written by benchapp {__version__}",
        }

    def _tell(self) -> None:
        changes = {
            "AGS4 carries only ASCII on one line, so text was transliterated": [
                f"{word} as {plain}" for word, plain in self._respelled.items()
            ],
            "AGS4 gives depths to 0.01 m, so they were rounded for": list(dict.fromkeys(self._rounded)),
            "A repeat of a test needs a reference of its own, so its id was added to that of": self._renamed,
        }
        self._delivery.notes += [f"{words}: {listing(which)}." for words, which in changes.items() if which]


def _in_ascii(text: str) -> str:
    return re.sub(r"[\0-\x1f\x7f]+", " ", anyascii(text))


def _results(test: StoredTest, group: str) -> Values:
    """Whatever the test has for any group. Each group takes its own headings."""
    water = test.evaluation.results.get("water_content")
    deviations = facts.deviations(test)
    values = {
        "SPEC_REF": facts.text(test, "specimen"),
        "SPEC_DESC": facts.text(test, "description"),
        "TEST_STAT": facts.status(test),
        f"{group}_MC": water.value if water else "",
        f"{group}_METH": facts.standard(test),
        f"{group}_REM": _remarks(test, deviations if group == "IDEN" else ""),
        f"{group}_DEV": _in_ascii(deviations),
    }
    if group == "LDEN":
        values["LDEN_TYPE"] = "IMMERSION" if test.method == "d7263-a" else "LINEAR"
        values["LDEN_COND"] = _CONDITIONS.get(facts.text(test, "condition"), "")
    elif group == "IDEN":
        values |= {"IDEN_TYPE": "BALLOON", "IDEN_DATE": facts.text(test, "date")}
    for heading, name in _DENSITIES[group].items():
        density = facts.number(test, name, "Mg/m3")
        values[heading] = "" if density is None else decimals(density, 2)
    return values


def _remarks(test: StoredTest, deviations: str) -> str:
    """AGS4 has two decimals for a density and no heading for the rest, so the reported figures go here."""
    results = (result for name, result in test.evaluation.results.items() if "." not in name)
    figures = "; ".join(f"{result.label} {result.value} {result.unit or ''}".strip() for result in results)
    own = f"{figures}. Test {test.id}." + (f" Deviation: {deviations}" if deviations else "")
    return f"{_in_ascii(own)} {facts.text(test, 'remarks')}".strip()


def _definitions(groups: dict[str, list[Values]]) -> dict[str, list[Values]]:
    """Every code, type and unit that a file uses has to be listed in it."""
    codes = {
        (heading.name, code)
        for group, rows in groups.items()
        for heading in GROUPS[group]
        if heading.type == "PA"
        for row in rows
        for code in row[heading.name].split("+")
        if code
    }
    # A pick-list column needs the group ABBR even while it is blank, and no group may be empty.
    codes = codes or {("SAMP_TYPE", "B")}
    headings = [heading for group in groups for heading in GROUPS[group]]
    return {
        "ABBR": [
            {"ABBR_HDNG": heading, "ABBR_CODE": code, "ABBR_DESC": CODES[heading].get(code, code)}
            for heading, code in sorted(codes)
        ],
        "TYPE": [{"TYPE_TYPE": t, "TYPE_DESC": TYPES[t]} for t in sorted({h.type for h in headings})],
        "UNIT": [{"UNIT_UNIT": u, "UNIT_DESC": UNITS[u]} for u in sorted({h.unit for h in headings}) if u],
    }
