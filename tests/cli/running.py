"""Running a command in this process, as a shell would."""

from click.testing import CliRunner

from benchapp.cli.main import cli


def run(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
