"""Rules on imports that import-linter's layers do not cover. Imports inside functions count; those for types do not."""

import ast
from importlib import import_module
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parent.parent
PACKAGES = ("hamlets", "protocols", "compile_mbqc", "julia_bridge")
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in PACKAGES
    for path in (ROOT / package).rglob("*.py")
}
FOLDERS = [name for name, path in FILES.items() if path.name == "__init__.py" and name not in PACKAGES]


def imported_names(node):
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from imported_names(child)


IMPORTS = [
    (module, name)
    for module, path in FILES.items()
    for name in imported_names(ast.parse(path.read_text("utf-8")))
    if name.partition(".")[0] in PACKAGES
]


def test_there_is_no_import_circle():
    graph = nx.DiGraph((module, name if name in FILES else name.rpartition(".")[0]) for module, name in IMPORTS)
    assert graph.has_edge("protocols.plan", "protocols.operations")
    assert [part for part in nx.strongly_connected_components(graph) if len(part) > 1] == []


def test_no_module_imports_an_underscored_name():
    assert [(module, name) for module, name in IMPORTS if "._" in name] == []


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_folder_says_what_it_is_for_and_others_use_only_what_it_lists(folder):
    init = import_module(folder)
    used = {
        name.removeprefix(f"{folder}.").partition(".")[0]
        for module, name in IMPORTS
        if name.startswith(f"{folder}.") and not f"{module}.".startswith(f"{folder}.")
    }
    assert init.__doc__
    assert used <= set(init.__all__)
    assert all(f"{folder}.{name}" in FILES or hasattr(init, name) for name in init.__all__)
