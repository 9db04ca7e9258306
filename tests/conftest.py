import json
from functools import cache
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings
from typer.main import get_command
from typer.testing import CliRunner

from hamlets.cli import app

# Hypothesis draws the same examples on every run, and sets no deadline, since a first call may compile kernels.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=40, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


# Typer's runner builds all the commands anew for each call, which takes longer than most of them do.
built_once = cache(get_command)


class Run(NamedTuple):
    """A command's exit status, standard output and standard error."""

    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Run the command line in an empty folder. A traceback fails the test."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("typer.testing._get_command", built_once, raising=False)

    def run(command, *more, stdin=None):
        """The command is split at spaces. Each of `more` is one argument, whatever it holds."""
        arguments = [*command.split(), *map(str, more)]
        result = CliRunner().invoke(app, arguments, input=stdin, catch_exceptions=False)
        return Run(result.exit_code, result.stdout, result.stderr)

    return run
