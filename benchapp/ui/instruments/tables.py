"""The `[[instrument]]` tables of `bench.toml` and the presets that start one."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import tomlkit
from tomlkit import TOMLDocument
from tomlkit.items import AoT

from benchapp.assets import CONFIG
from benchapp.text import parse_toml, read_text
from drivers import custom, keyboard
from drivers.connection import protocol_from
from drivers.reading import Kind
from drivers.registry import of_kind

Table = dict[str, Any]


@cache
def models(kind: Kind) -> dict[str, Table]:
    """What the list of makes offers for a kind, each with the settings that it starts from."""
    protocols = [*of_kind(kind), *([keyboard.PROTOCOL] if kind == "caliper" else [])]
    found: dict[str, Table] = {protocol.title: {"protocol": protocol.name} for protocol in protocols}
    for preset in parse_toml(read_text(CONFIG / "instruments.toml"))["preset"]:
        table = {key: value for key, value in preset.items() if key != "model"}
        if "poll_seconds" in table:
            table["poll_seconds"] = float(table["poll_seconds"])
        if protocol_from(table).kind == kind:
            found[preset["model"]] = table
    in_order = dict(sorted(found.items(), key=lambda model: (model[0].startswith("Other"), model[0].lower())))
    return in_order | {"Not listed: describe it with a pattern": {"protocol": custom.NAME, "kind": kind}}


def model_of(kind: Kind, table: Mapping[str, Any]) -> str:
    """The entry of `models` that says most of what the table says."""
    given = {**table, "kind": kind, "protocol": str(table.get("protocol", custom.NAME)).strip().lower()}
    fitting = [name for name, preset in models(kind).items() if preset.items() <= given.items()]
    return max(fitting, key=lambda name: len(models(kind)[name]))


def store(document: TOMLDocument, name: str | None, table: Table | None) -> None:
    """Replace the instrument of that name, keeping its comments. No name adds one; no table removes one."""
    heading = next((key for key in document if key.strip().lower() == "instrument"), "instrument")
    if not document.get(heading):
        document[heading] = tomlkit.aot()
    tables = document[heading]
    assert isinstance(tables, list)
    names = [next((str(each[k]).strip() for k in each if k.lower() == "name"), "") for each in tables]
    if name not in names and table is not None:
        tables.append(tomlkit.table() if isinstance(tables, AoT) else tomlkit.inline_table())
    elif name not in names:
        return
    place = names.index(name) if name in names else len(tables) - 1
    if table is None:
        del tables[place]
        return
    written = tables[place]
    for key in [key for key in written if key not in table]:
        del written[key]
    for key, value in table.items():
        if written.get(key) != value:
            written[key] = value
