"""The command line: one file a command, which parses, calls and prints, and imports the rest only when it runs."""

from hamlets.cli.application import app, main

__all__ = [
    "app",  # the Typer application, for running a command without a process of its own
    "main",  # the `hamlets` program
]
