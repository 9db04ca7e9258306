"""How soon input past each limit is refused, in a process capped at 4 GB. Run it on an idle Linux machine.

Each file is written to a temporary folder just before its turn. The largest takes 256 MiB.
"""

import bz2
import gzip
import lzma
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from common import parser, print_row, start_table

CAP_BYTES = 4_000_000 * 1024  # as `ulimit -v 4000000`
MEBIBYTE = 2**20
BAD_INPUT = 2
PATIENCE_SECONDS = 60  # of CPU time, after which a command that has not refused is ended


class Case(NamedTuple):
    command: str  # its second word is the input
    limit: str  # as the message must name it
    content: Callable[[], bytes] | None = None  # of the input, if that is a file


def too_long(compress: Callable[[bytes], bytes]) -> Callable[[], bytes]:
    """257 MiB, as streams of one mebibyte each."""
    return lambda: compress(b"1000000 1000001\n" * (MEBIBYTE // 16)) * 257


def repeated(start: bytes, part: bytes, times: int, end: bytes = b"") -> Callable[[], bytes]:
    return lambda: start + part * times + end


MATRIX = b"%%MatrixMarket matrix coordinate pattern symmetric\n"
VERTICES = "10,000,000"
EDGES = "20,000,000"
COMPILED = "1,000,000"
EXACT = "200 vertices"
CASES = [
    Case("compile grid:3000x3000", COMPILED),
    Case("compile regular:3,3000000", COMPILED),
    Case("compile g.graph", COMPILED, repeated(b"9000000 0\n", b"\n", 9_000_000)),
    Case("compile g.gml", COMPILED, repeated(b"graph [\n", b"node [ id 1 ]\n", 2_000_000, b"]")),
    Case("compile hea:100,600 --translation plain", "200,000"),
    Case("compile grid:500x500 --grid 513", "512"),
    Case("compile grid:500x500 --backend dc-mbqc --qpus 257", "256"),
    Case("compile grid:4x4 --resource-state grid:3000x3000", "32"),
    Case("distribute grid:3000x3000 -k 2 --method exact", EXACT),
    Case("distribute complete:200 -k 3 --method exact", "100,000"),
    Case("distribute g.col -k 2 --method exact", EXACT, repeated(b"p edge 9000 15000000\n", b"e 1 2\n", 15_000_000)),
    Case("distribute grid:3000x3000 -k 2 --method saran-vazirani", "4,000,000"),
    Case("distribute grid:3000x3000 -k 33 --method saran-vazirani", "32 hamlets"),
    Case("distribute grid:3000x3000 -k 4097", "4,096"),
    Case("distribute grid:4000x4000 -k 2", VERTICES),
    Case("distribute complete:7000 -k 2", EDGES),
    Case("distribute qft:2000 -k 2", "2,000,000"),
    Case("distribute bv:100001 -k 2", "100,000"),
    Case("distribute g.graph -k 2", VERTICES, repeated(b"25000000 25000000\n", b"1 2\n", 25_000_000)),
    Case("distribute g.col -k 2", EDGES, repeated(b"p edge 9000 25000000\n", b"e 1 2\r\n", 25_000_000)),
    Case("distribute g.mtx -k 2", EDGES, repeated(MATRIX + b"9000 9000 25000000\n", b"2 1\n", 25_000_000)),
    Case("distribute g.hgr -k 2", EDGES, repeated(b"25000000 9000\n", b"1 2\n", 25_000_000)),
    Case("distribute g.net -k 2", VERTICES, repeated(b"*Vertices 11000000\n*Edges\n", b"1 2\n", 25_000_000)),
    Case("distribute g.net -k 2", EDGES, repeated(b"*Vertices 9000\n*Edges\n", b"1 2\n", 25_000_000)),
    Case("distribute g.g6 -k 2", EDGES, repeated(b"~A??", b"~", 8192 * 8191 // 12 + 1)),  # complete, on 8,192
    Case(
        "distribute g.graphml -k 2", VERTICES, repeated(b"<graphml><graph>", b'<node id="1"/>', 11_000_000, b"</graph>")
    ),
    Case("distribute g.gml -k 2", VERTICES, repeated(b"graph [\n", b"node [ id 1 ]\n", 11_000_000, b"]")),
    Case("distribute g.json -k 2", VERTICES, repeated(b'{"nodes": [', b'{"id": 1},', 11_000_000, b"0]}")),
    Case("distribute g.graph -k 2", "30,000,000", repeated(b"", b"1\n", 30_000_001)),
    Case("distribute g.graph -k 2", "256 MiB", too_long(bytes)),
    Case("distribute g.graph.gz -k 2", "256 MiB", too_long(gzip.compress)),
    Case("distribute g.graph.bz2 -k 2", "256 MiB", too_long(bz2.compress)),
    Case("distribute g.graph.xz -k 2", "256 MiB", too_long(lzma.compress)),
    Case("sweep grid:4x4 -k 2 --seeds 0-1000000 -o sweep.csv", "1,000,000"),
]
QUICK_CASES = [Case("distribute g.graph -k 2", VERTICES, repeated(b"25000000 0\n", b"\n", 1))]


def cap() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (PATIENCE_SECONDS, PATIENCE_SECONDS))
    resource.setrlimit(resource.RLIMIT_AS, (CAP_BYTES, CAP_BYTES))


def measure(case: Case, folder: Path) -> None:
    """Print a row, which says so if the command did anything but name the limit."""
    arguments = case.command.split()
    if case.content:
        (folder / arguments[1]).write_bytes(case.content())
    clone = {"PYTHONPATH": str(Path(__file__).resolve().parent.parent)}
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    start = time.perf_counter()
    process = subprocess.run(
        [sys.executable, "-m", "hamlets", *arguments],
        cwd=folder,
        env=os.environ | clone,
        preexec_fn=cap,
        capture_output=True,
        text=True,
        check=False,
    )
    seconds = time.perf_counter() - start
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu_seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    message = process.stderr.strip().rpartition("\n")[2]
    is_named = process.returncode == BAD_INPUT and case.limit in message.partition("limit")[2]
    print_row(f"`{case.command}`", case.limit if is_named else f"NOT NAMED: {message}", seconds, cpu_seconds)


def main() -> None:
    quick = parser(__doc__).parse_args().quick
    start_table("Refusals", ["command", "limit named", "whole command, s", "CPU, s"])
    for case in QUICK_CASES if quick else CASES:
        with tempfile.TemporaryDirectory() as folder:
            measure(case, Path(folder))


if __name__ == "__main__":
    main()
