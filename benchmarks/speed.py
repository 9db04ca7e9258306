"""Time and memory of the command line, from a cold start to four million vertices. Run it on an idle Linux machine."""

import json
import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

from common import parser, print_row, start_table

FIRST_JOB = "distribute grid:6x6 -k 3"
JOBS = [
    "--help",
    FIRST_JOB,
    "distribute qaoa:230 -k 20 --method bury",
    "distribute grid:500x500 -k 16 --method bury",
    "distribute grid:1000x1000 -k 16 --method bury",
    "distribute grid:2000x2000 -k 16 --method bury",
    "distribute grid:1000x1000 -k 16 --method metis",
    "distribute grid:1000x1000 -k 16",
]
QUICK_JOBS = ["--help", "distribute grid:6x6 -k 3 --method bury"]


class Run(NamedTuple):
    seconds: float  # by the wall clock, start-up included
    peak_megabytes: int
    output: str


def run(arguments: list[str]) -> Run:
    """Run the command line in a new process, as a user does."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen([sys.executable, "-m", "hamlets", *arguments], stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)  # unlike Popen.wait, this gives the process's peak memory
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            errors.seek(0)
            raise SystemExit(f"hamlets {' '.join(arguments)} failed:\n{errors.read()}")
        output.seek(0)
        return Run(seconds, round(usage.ru_maxrss / 1024), output.read())


def print_job(job: str, note: str = "") -> None:
    if job == "--help":
        result = run([job])
        figures = ["", ""]
    else:
        result = run([*job.split(), "--json"])
        report = json.loads(result.output)
        figures = [report["bell_pairs"], report["seconds"]["partition"]]
    print_row(f"`{job}`{note}", *figures, result.seconds, result.peak_megabytes)


def main() -> None:
    arguments = parser(__doc__).parse_args()
    start_table("Speed", ["command", "Bell pairs", "partition, s", "whole command, s", "peak MB"])
    if arguments.quick:
        for job in QUICK_JOBS:
            print_job(job)
        return
    with tempfile.TemporaryDirectory() as empty_cache:
        os.environ["NUMBA_CACHE_DIR"] = empty_cache  # so that the first run has to compile its kernels
        print_job(FIRST_JOB, ", first run")
        for job in JOBS:
            print_job(job)


if __name__ == "__main__":
    main()
