"""The `hamlets` program: its commands, in the order that `--help` lists them, and `--version`."""

import typer

from hamlets.cli.compare import compare
from hamlets.cli.compile import compile
from hamlets.cli.crosscheck import crosscheck
from hamlets.cli.distribute import distribute
from hamlets.cli.help import SUMMARIES, GroupedCommand
from hamlets.cli.printing import reserve_stdout
from hamlets.cli.running import command
from hamlets.cli.sweep import sweep
from hamlets.cli.verify import verify

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
for _function in (distribute, compile, verify, compare, sweep, crosscheck):
    app.command(cls=GroupedCommand, short_help=SUMMARIES[_function.__name__])(command(_function))


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"hamlets {version('hamlets')}")
        raise typer.Exit


@app.callback()
def _hamlets(
    version: bool = typer.Option(False, "--version", callback=_print_version, is_eager=True, help="Show the version."),
) -> None:
    """Spread a quantum graph state over many QPUs ("hamlets") with few Bell pairs, and prove the result correct.

    A hamlet has memory qubits, called villagers, and communication qubits, called mayors. Start with
    "hamlets distribute grid:6x6 -k 3", and see "hamlets COMMAND --help" for options and examples.
    """


def main() -> None:
    reserve_stdout()
    app(prog_name="hamlets")
