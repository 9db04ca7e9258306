import re

import pytest


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("complete:30 --grid 2 --max-link 1", r"do not fit a 2x2 grid; \d+x\d+ works"),
        ("qft:4 --resource-state complete:3", "cannot route"),
        ("qft:4 --resource-state star9", "choose from line3"),
        ("qft:4 --resource-state grid:9x9", "over the limit"),
        ("qft:4 --grid 0", "at least 1"),
        ("qft:4 --grid 99999", "over the limit"),
        ("qft:4 --qpus 2", "oneq takes no qpus"),
        ("qft:4 --backend magic", "unknown backend"),
        ("qft:9 --mapper oneq --grid 3 --max-link 1", "use sweep"),
        ("qft:9 --backend dc-mbqc --max-link 2 --grid 6", "use the mapper oneadapt"),
        ("grid:3x3 --baseline", "needs a circuit"),
        ("--grid 3", "give an INPUT"),
    ],
)
def test_what_cannot_be_compiled_gets_a_clear_error(cli, arguments, cause):
    run = cli(f"compile {arguments}")
    assert run.status == 2
    assert re.search(cause, run.err)
