import pytest

import hamlets
import protocols

MODES = ["rigid", "eager"]


@pytest.mark.parametrize("dynamic", [None, *MODES])
def test_a_saved_program_comes_back_whole(cli, dynamic):
    flags = ["--dynamic", dynamic] if dynamic else []
    saved = cli("distribute qft:4 -k 2 -o plan.json --json", *flags).json
    assert cli("verify plan.json --json").json == saved
    again = protocols.load_plan("plan.json").partition.graph
    program = hamlets.load("qft:4")
    assert (again.inputs, again.measurements, again.outputs) == (program.inputs, program.measurements, program.outputs)
    mine = protocols.distribute("qft:4", assignment="plan.json", dynamic=dynamic)
    assert mine.partition.homes.tolist() == saved["assignment"]
