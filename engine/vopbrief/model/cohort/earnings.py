"""What a cohort earns: each term's value, times its state's occupancy, weighted for counting and discounting."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from vopbrief.case.formulas.graph import Array, Graph, NodeValues
from vopbrief.model.cohort.structures.dynamics import Passage, Term, column_sums
from vopbrief.model.cohort.timing import ROWS, Span, Weighting


def _accumulate(totals: Array, weightings: list[Weighting], over_time: Array) -> None:
    for weighting in weightings:
        weighted = column_sums("t,t...->...", weighting.weights, over_time[weighting.where])
        for row in weighting.rows:
            totals[row] += weighted


def _wanted(weightings: list[Weighting], rows: set[int]) -> list[Weighting]:
    return [each for each in weightings if not rows.isdisjoint(each.rows)]


class Earnings:
    """`terms` gives the rows of weights that each is wanted for."""

    def __init__(self, terms: Mapping[Term, set[int]], graph: Graph, position: dict[str, int], draws: int) -> None:
        self._terms, self._position = terms, position
        changing = [term for term in terms if graph.timed[term.node] or graph.clocked[term.node]]
        self._earned = {term: np.zeros((ROWS, draws)) for term in changing}
        # A value that never changes is applied once, at the end, to the weighted time spent in its state.
        self._rows_by_kind: dict[int, set[int]] = defaultdict(set)
        for term in terms.keys() - self._earned.keys():
            self._rows_by_kind[term.kind] |= terms[term]
        self._time_spent = {kind: np.zeros((ROWS, len(position), draws)) for kind in self._rows_by_kind}

    def add(self, span: Span, passage: Passage, values: NodeValues) -> None:
        for kind, time_spent in self._time_spent.items():
            _accumulate(time_spent, _wanted(span.points[kind], self._rows_by_kind[kind]), passage.occupancy)
        for term, earned in self._earned.items():
            occupancy = passage.occupancy[:, self._position[term.state]]
            for side, (every, points) in enumerate(((span.opening, occupancy[:-1]), (span.closing, occupancy[1:]))):
                if weightings := _wanted(every[term.kind], self._terms[term]):
                    valued = passage.by_slot[term][side] if term in passage.by_slot else points * values[term.node]
                    _accumulate(earned, weightings, valued)

    def of(self, term: Term, rows: slice, entry: NodeValues) -> Array:
        if term in self._earned:
            return self._earned[term][rows]
        return self._time_spent[term.kind][rows, self._position[term.state]] * entry[term.node]
