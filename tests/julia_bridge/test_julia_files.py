from pathlib import Path

import pytest
import tree_sitter
import tree_sitter_julia

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("path", ["julia_bridge/bridge.jl", "examples/partition_from_julia.jl"])
def test_the_julia_files_parse(path):
    parser = tree_sitter.Parser(tree_sitter.Language(tree_sitter_julia.language()))
    code = (ROOT / path).read_bytes()
    assert not parser.parse(code).root_node.has_error
    assert parser.parse(code.replace(b"\nend", b"", 1)).root_node.has_error
