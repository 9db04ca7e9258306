import re

import pytest

COMMANDS = ["distribute", "compile", "verify", "compare", "sweep", "crosscheck"]


@pytest.mark.parametrize("command", COMMANDS)
def test_only_general_options_are_left_outside_a_group(cli, command):
    text = cli(f"{command} --help").out
    others = text.partition("Other options:")[2].partition("Examples:")[0]
    assert "--help" in others
    assert set(re.findall(r"(?m)^  (?:-\w, )?(--[\w-]+)", others)) <= {"--help", "--seed"}


def test_each_command_has_examples_that_run(cli):
    assert re.findall(r"(?m)^  (\w+) ", cli("--help").out.partition("Commands:")[2]) == COMMANDS
    for command in COMMANDS:
        examples = re.findall(rf"(?m)^    hamlets ({command} .*)", cli(f"{command} --help").out)
        assert examples
        for example in examples:
            assert cli(example).status == 0
