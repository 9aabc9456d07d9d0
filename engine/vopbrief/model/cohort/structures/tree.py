"""A decision tree, which takes no time: it only says what share of people pass each node."""

from collections import defaultdict
from graphlib import TopologicalSorter

from vopbrief.case.formulas.scope import Scope


def shares_passing(scope: Scope) -> dict[str, int]:
    """Branches may rejoin, so a node's share is settled only after those of all the nodes that lead to it."""
    graph, tree = scope.graph, scope.case.tree
    arriving: dict[str, list[int]] = defaultdict(list)
    shares = {}
    for node in reversed(list(TopologicalSorter(tree).static_order())):
        shares[node] = graph.total(arriving[node] or [graph.number(1.0)])
        for target, chance in scope.row(tree.get(node, {})).items():
            arriving[target].append(graph.add("*", shares[node], chance))
    return shares
