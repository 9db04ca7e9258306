from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import split_graphs

import hamlets
import protocols
from hamlets.model.certificates import Factor, MatchingCertificate, RankCertificate
from hamlets.transfers.certifying import certify_matching, certify_rank
from protocols import verification
from protocols.checks.matrices import Matrix, basis_rows, matched_rows
from protocols.checks.recount import check_costs


def matrix_of(entries):
    entries = np.array(entries, bool)
    entries = entries[entries.any(axis=1)][:, entries.any(axis=0)]
    return Matrix(*np.nonzero(entries), block=np.zeros(len(entries), int), width=entries.shape[1])


def random_entries(height, width, density):
    return np.random.default_rng(height).random((height, width)) < density


def rank_certificate(matrix):
    return certify_rank(matrix.row, matrix.column, most_dense=10**6)


def factor(*terms):
    return Factor(*np.array([(t, member) for t, members in enumerate(terms) for member in members]).T)


@pytest.mark.parametrize(("height", "width", "density"), [(1, 1, 1), (9, 70, 0.1), (150, 130, 0.03), (90, 140, 0.5)])
def test_certified_counts_agree_with_galois_and_networkx(height, width, density):
    import galois

    entries = random_entries(height, width, density)
    entries = np.vstack((entries, entries[1:] ^ entries[:-1]))  # so that the rows are not independent
    matrix = matrix_of(entries)
    assert len(basis_rows(matrix, rank_certificate(matrix))) == np.linalg.matrix_rank(galois.GF2(entries.astype(int)))
    graph = nx.Graph(zip(matrix.row.tolist(), (~matrix.column).tolist(), strict=True))
    size = len(nx.bipartite.maximum_matching(graph, range(matrix.height))) // 2
    assert len(matched_rows(matrix, certify_matching(matrix.row, matrix.column))) == size


@pytest.mark.parametrize(
    ("rows", "columns", "cover_rows", "cover_columns", "fault"),
    [
        ([1], [0], [0], [0], "cover is larger"),
        ([1], [0], [], [0], "misses an edge"),
        ([0, 1, 2], [1, 0, 2], [0, 1, 2], [], "is no edge"),
        ([0, 1, 2], [1, 0, 0], [0, 1, 2], [], "share an end"),
        ([0, 0, 1], [1, 2, 0], [0, 1, 2], [], "share an end"),
        ([0, -1], [1, 0], [0], [0], "row does not exist"),
        ([0, 1], [1, 0], [0], [3], "column does not exist"),
        ([0, 1], [1], [0], [0], "has no column"),
    ],
)
def test_a_wrong_matching_is_rejected(rows, columns, cover_rows, cover_columns, fault):
    matrix = matrix_of([[1, 1, 1], [1, 0, 0], [1, 0, 0]])
    certificate = MatchingCertificate(*(np.array(part, int) for part in (rows, columns, cover_rows, cover_columns)))
    with pytest.raises(hamlets.VerificationError, match=fault):
        matched_rows(matrix, certificate)


@pytest.mark.parametrize(
    ("rank", "rows", "columns", "fault"),
    [
        (2, [[0], [1]], [[0, 1], [0, 1]], "no column of its own"),  # these two add up, but one term is enough
        (2, [[0, 1], [0, 1]], [[0], [1]], "no row of its own"),
        (2, [[0, 1]], [[0, 1]], "no row of its own"),
        (2, [[0, 1], [1, 1]], [[0, 1], [1]], "lists a row twice"),
        (1, [[0]], [[0, 1]], "do not add up"),
        (0, [[0, 1]], [[0, 1]], "does not exist"),
        (1, [[0, 1]], [[0, 2]], "does not exist"),
    ],
)
def test_a_wrong_factorisation_is_rejected(rank, rows, columns, fault):
    with pytest.raises(hamlets.VerificationError, match=fault):
        basis_rows(matrix_of([[1, 1], [1, 1]]), RankCertificate(rank, factor(*rows), factor(*columns)))


@given(st.sampled_from([0.04, 0.5]), st.sampled_from(["rows", "columns"]), st.integers(0, 10**6))
def test_a_factorisation_that_lacks_any_one_entry_is_rejected(density, side, entry):
    matrix = matrix_of(random_entries(70, 140, density))
    certificate = rank_certificate(matrix)
    shorter = Factor(*(np.delete(part, entry % len(part)) for part in getattr(certificate, side)))
    with pytest.raises(hamlets.VerificationError, match="a certificate of the costs is wrong"):
        basis_rows(matrix, certificate._replace(**{side: shorter}))


@given(split_graphs(most=20), st.sampled_from(["cut_edges", "vcg", "cut_rank", "lower_bound"]))
def test_the_recount_accepts_true_costs_and_rejects_any_other(case, name):
    split = hamlets.partition(case[0], assignment=case[1], capacity=20)
    assert verification.recount_costs(split) == "proved"
    count = getattr(split.costs, name)
    vars(split)["costs"] = replace(split.costs, **{name: count + 1})
    with pytest.raises(hamlets.VerificationError, match=f"{name} is {count}, not"):
        verification.recount_costs(split)


def test_the_costs_of_each_two_hamlets_are_held_to_the_recount():
    costs = hamlets.partition("grid:4x4", 3, method="bury").costs
    with pytest.raises(hamlets.VerificationError, match="between hamlets 0 and 1"):
        check_costs(costs, replace(costs, pairs={**costs.pairs, (0, 1): costs.pairs[0, 1]._replace(vcg=99)}))


def test_a_fault_in_the_matching_code_is_caught(monkeypatch):
    def without_one_edge(row, column):
        return certify_matching(row[1:], column[1:])

    monkeypatch.setattr(verification, "certify_matching", without_one_edge)
    with pytest.raises(hamlets.VerificationError, match="the cover misses an edge"):
        protocols.distribute(nx.path_graph(4), assignment=[0, 0, 1, 1])


def test_costs_too_large_for_a_certificate_are_named_as_unchecked(monkeypatch):
    monkeypatch.setattr(verification, "_MOST_DENSE_ENTRIES", 100)
    verdict = protocols.distribute("complete:60", 2, method="bury").verdict
    assert verdict.scope["costs"].startswith("not checked")
    assert verdict.scope["protocol"] == "proved"
    assert {"costs", "pairs"} <= set(verdict.unchecked)
