"""The manual against the program: its commands run, its links lead somewhere, and nothing is left out."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import click
import pytest

from benchapp.cli.main import COMMANDS, cli

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def read(page):
    return page.read_text(encoding="utf-8")


def examples(page):
    blocks = re.findall(r"```console\n(.*?)```", read(page), re.DOTALL)
    lines = (line.removeprefix("$ ") for block in blocks for line in block.splitlines())
    return [shlex.split(line, comments=True) for line in lines if line.startswith("benchapp ")]


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_a_pages_example_commands_run_in_their_order(page, tmp_path):
    shutil.copytree(ROOT / "resources", tmp_path / "resources")
    for example in examples(page):
        ran = subprocess.run(
            [sys.executable, "-m", *example], cwd=tmp_path, capture_output=True, text=True, timeout=300
        )
        assert ran.returncode == 0, (example, ran.stderr)


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_and_option_has_help_and_is_in_the_manual(name):
    command = cli.get_command(click.Context(cli), name)
    rows = {
        row.split("`")[1].split()[0]: row
        for row in reversed(read(ROOT / "docs/commands.md").splitlines())
        if row.startswith("| `")
    }
    row = rows[name] + "".join(rows[other] for other in re.findall(r"those of `(\w+)`", rows[name]))
    options = [parameter for parameter in command.params if isinstance(parameter, click.Option)]
    assert command.help
    assert [option.opts[0] for option in options if f"`{option.opts[0]}`" not in row] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_heading(page):
    for target in re.findall(
        r"\]\((?!https?:)([^)\s]+)\)", re.sub(r"```.*?```", "", read(page), flags=re.DOTALL)
    ):
        file, _, anchor = target.partition("#")
        path = page.parent / file if file else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", read(path), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings], (
                target
            )


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in read(PAGES[0])] == []


def test_the_public_python_names_work_as_documented():
    from benchapp.errors import Refused
    from benchapp.methods.registry import evaluate
    from benchapp.methods.sheet import read_sheet

    sheet = {
        "method": "d4254-a",
        "mold_volume": "2826 cm3",
        "mold_mass": "3612 g",
        "trials": ["8051 g", "8063 g"],
    }
    method, inputs = read_sheet(sheet)
    evaluation = evaluate(method.id, inputs)
    density = evaluation.results["min_density"]
    assert (density.value, density.unit) == (f"{(8057 - 3612) / 2826:.3f}", "Mg/m3")
    assert all(
        check.name and check.clause and check.message and check.outcome == "pass"
        for check in evaluation.checks
    )
    with pytest.raises(Refused):
        read_sheet(sheet | {"colour": "red"})
