"""What every benchmark shares: the option `--quick`, and Markdown tables."""

import argparse
from collections.abc import Iterable

EFFORTS = ("fast", "default", "max")


def parser(description: str | None) -> argparse.ArgumentParser:
    options = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    options.add_argument("--quick", action="store_true", help="run a very small part, to see that the script works")
    return options


def start_table(title: str, columns: list[str]) -> None:
    print(f"\n{title}\n")
    print_row(*columns)
    print_row(*("---" for _ in columns))


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(_text, cells)) + " |", flush=True)


def slashed(values: Iterable[object]) -> str:
    """Several figures in one cell."""
    return " / ".join(map(_text, values))


def _text(value: object) -> str:
    return f"{value:.3g}" if isinstance(value, float) else str(value)
