"""How long `hamlets verify` takes beside the `hamlets distribute` that saved the plan. Run it on an idle machine."""

import tempfile
from pathlib import Path

from common import parser, print_row, start_table
from speed import run

JOBS = ["regular:6,9000 -k 4 --effort fast", "regular:6,90000 -k 4 --effort fast"]
QUICK_JOBS = ["grid:6x6 -k 3 --method bury"]


def main() -> None:
    quick = parser(__doc__).parse_args().quick
    start_table("Verifying a saved plan", ["plan", "distribute, s", "verify, s", "ratio", "verify, peak MB"])
    with tempfile.TemporaryDirectory() as folder:
        plan = str(Path(folder) / "plan.json")
        if not quick:
            run(["distribute", *JOBS[0].split()])  # so that no timed run has to compile its kernels
        for job in QUICK_JOBS if quick else JOBS:
            made = run(["distribute", *job.split(), "-o", plan])
            proved = run(["verify", plan])
            print_row(f"`{job}`", made.seconds, proved.seconds, proved.seconds / made.seconds, proved.peak_megabytes)


if __name__ == "__main__":
    main()
