import pytest
from oracles import DATA


@pytest.fixture
def plan(cli):
    cli("distribute rca:4 -k 2 --method bury --translation plain -o plan.json")


@pytest.mark.usefixtures("plan")
@pytest.mark.parametrize(
    ("options", "warning"),
    [
        ("rca:4 --translation simplified", "--translation simplified is not used"),
        ("--partitioner modularity", "modularity is not used"),
        ("rca:4 --translation plain", None),
        ("", None),
    ],
)
def test_an_option_that_a_plan_overrides_is_named(cli, options, warning):
    run = cli(f"compile --plan plan.json --backend dc-mbqc {options}")
    assert run.status == 0
    assert warning in run.err if warning else "warning" not in run.err


def test_a_plan_without_its_circuit_warns_that_the_inputs_start_in_plus(cli):
    run = cli("compile --backend dc-mbqc --json --plan", DATA / "plan-1-dynamic.json")
    assert run.json["inputs"] == "|+>"
    assert "give that as INPUT too" in run.err


@pytest.mark.usefixtures("plan")
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("plan.json", "this is a saved plan"),
        ("qft:3 --hamlet 0", "there is no plan"),
        ("--plan plan.json --hamlet 2", "numbered 0 to 1"),
        ("qft:3 --topology line", "an option of dc-mbqc"),
    ],
)
def test_an_error_says_what_to_do(cli, arguments, cause):
    run = cli(f"compile {arguments}")
    assert run.status == 2
    assert cause in run.err
