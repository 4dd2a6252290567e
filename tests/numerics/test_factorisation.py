"""The sparse algebra, against dense algebra and networkx."""

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from analog.numerics import cholesky
from analog.numerics.arrays import components
from analog.numerics.factorisation import factorise
from analog.spice.ordering import by_least_degree

GRAPHS = {
    "block": nx.grid_graph([5, 6, 7]),
    "pieces": nx.disjoint_union_all([nx.path_graph(40), nx.empty_graph(30), nx.grid_graph([8, 8])]),
    "star": nx.star_graph(60),
    "clique": nx.complete_graph(30),
    "random": nx.gnm_random_graph(200, 300, seed=1),
}
every_graph = pytest.mark.parametrize(
    "graph", [nx.convert_node_labels_to_integers(g) for g in GRAPHS.values()], ids=GRAPHS
)


def stiffness_of(graph):
    return sparse.csr_array(nx.laplacian_matrix(graph) + 0.1 * sparse.eye_array(len(graph)))


@every_graph
@pytest.mark.parametrize("columns", [(), (3,)])
def test_factorising_solves_whichever_way_it_takes(graph, columns):
    matrix, right = stiffness_of(graph), np.random.default_rng(0).standard_normal((len(graph), *columns))
    assert factorise(matrix)(right) == pytest.approx(np.linalg.solve(matrix.toarray(), right))


@every_graph
def test_dissection_solves(monkeypatch, graph):
    monkeypatch.setattr(cholesky, "SMALLEST", 8)
    matrix, right = stiffness_of(graph), np.random.default_rng(0).standard_normal((len(graph), 2))
    assert cholesky.dissected(matrix)(right) == pytest.approx(np.linalg.solve(matrix.toarray(), right))
    with pytest.raises(np.linalg.LinAlgError):
        cholesky.dissected(matrix - 0.2 * sparse.eye_array(len(graph)))


def test_dissection_takes_round_off_on_one_side_of_the_diagonal(monkeypatch):
    monkeypatch.setattr(cholesky, "SMALLEST", 8)
    matrix = stiffness_of(nx.disjoint_union(nx.path_graph(40), nx.path_graph(40))).tolil()
    matrix[60, 20] = 1e-20
    assert cholesky.dissected(matrix.tocsr())(np.ones(80)) == pytest.approx(np.full(80, 10))


@every_graph
def test_components_are_numbered_by_their_first_items(graph):
    found = components(len(graph), np.array(graph.edges))
    assert [set(np.flatnonzero(found == k)) for k in range(found.max() + 1)] == sorted(
        nx.connected_components(graph), key=min
    )


@every_graph
def test_each_pivot_is_of_least_degree(graph):
    left = graph.copy()
    for pivot in by_least_degree(stiffness_of(graph)).tolist():
        assert left.degree[pivot] == min(degree for _, degree in left.degree)
        left.add_edges_from(nx.complete_graph(list(left[pivot])).edges)
        left.remove_node(pivot)
    assert not left
