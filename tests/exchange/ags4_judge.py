"""python-ags4 is the judge, and the reader of what was written."""

from python_ags4 import AGS4

SAMPLE_KEYS = ("LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID")


def groups_of(path):
    findings = AGS4.check_file(str(path))
    assert {rule: found for rule, found in findings.items() if "Rule" in rule or "Error" in rule} == {}
    tables, _ = AGS4.AGS4_to_dataframe(str(path))
    return {name: table[table.HEADING == "DATA"].to_dict("records") for name, table in tables.items()}


def picked(rows, *headings):
    return [tuple(row[heading] for heading in headings) for row in rows]
