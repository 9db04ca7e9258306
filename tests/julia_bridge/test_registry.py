import networkx as nx
import pytest

import hamlets
import julia_bridge


def test_registries_count_from_one_and_are_read_by_key():
    graph = nx.path_graph("abcd")
    split = julia_bridge.from_registry(graph, {3: 2, 1: 1, 4: 2, 2: 1})
    assert split.assignment == {"a": 0, "b": 0, "c": 1, "d": 1}
    assert julia_bridge.to_registry(split) == {1: 1, 2: 1, 3: 2, 4: 2}


@pytest.mark.parametrize(("registry", "cause"), [({0: 1, 1: 2}, "vertices 1 to 2"), ({1: 0, 2: 1}, "at least 1")])
def test_a_registry_counted_from_zero_is_refused(registry, cause):
    with pytest.raises(hamlets.InputError, match=cause):
        julia_bridge.from_registry("grid:2", registry)
