"""The command line. Each command parses, calls and prints; it imports the rest only when it runs."""

import typer

from hamlets.cli import compare, compile, crosscheck, distribute, sweep, verify
from hamlets.cli.running import command, reserve_stdout

__all__ = ["main"]

_app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
for _function in (
    distribute.distribute,
    compile.compile,
    verify.verify,
    compare.compare,
    sweep.sweep,
    crosscheck.crosscheck,
):
    _app.command()(command(_function))


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"hamlets {version('hamlets')}")
        raise typer.Exit


@_app.callback()
def _hamlets(
    version: bool = typer.Option(False, "--version", callback=_print_version, is_eager=True, help="Show the version."),
) -> None:
    """Spread a quantum graph state over many QPUs ("hamlets") with few Bell pairs, and prove the result correct."""


def main() -> None:
    reserve_stdout()
    _app(prog_name="hamlets")
