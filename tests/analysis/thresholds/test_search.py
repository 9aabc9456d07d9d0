"""Levers, sliders and the decision map share one search, and so give the same break-evens."""

import math

import pytest
from hypothesis import given

from tests.random_cases import random_findings
from vopbrief.analysis.thresholds.along_judgments import along_wtp
from vopbrief.analysis.thresholds.search import Stretch, break_evens_around

NAMES = ("A", "B", "C")
STRETCHES = [Stretch("A", 0, 10), Stretch("B", 10, 20), Stretch("C", 20, math.inf)]


def test_the_nearest_break_even_is_found_on_each_side():
    assert [(each.at, each.winner) for each in break_evens_around(STRETCHES, 12, NAMES, 1)] == [(10, 0), (20, 2)]


def test_from_an_exact_tie_only_the_side_that_changes_the_choice_is_given():
    (found,) = break_evens_around(STRETCHES, 10, NAMES, 0)
    assert found.winner == 1
    assert 10 < found.at < 10 + 1e-9


def test_a_tie_at_the_very_end_is_no_break_even():
    assert break_evens_around([Stretch("A", 0, 1e-12), Stretch("B", 1e-12, 30)], 5, NAMES, 1) == []


@given(random_findings())
def test_every_page_puts_a_break_even_in_the_same_place(findings):
    judgments, picture = findings.judgments, findings.decision_map
    slider = [each.low for each in along_wtp(findings.outcomes, judgments, judgments.reference)[1:]]
    by_epsilon = [each.low for each in findings.switching_points.epsilon.get(judgments.reference, [])]
    for lever in findings.advice.levers:
        edges = {"wtp": slider, "priority": by_epsilon}.get(lever.kind)
        if edges and not findings.advice.tied:
            assert lever.at in edges
    mapped = (picture.here.winners if picture.here else picture.unweighted)[judgments.reference]
    shown = [edge for edge in slider if mapped[0].low < edge < picture.highest_wtp]
    searched_from = along_wtp(findings.outcomes, judgments, judgments.reference)[0].low
    assert [each.low for each in mapped[1:] if each.low > searched_from] == pytest.approx(shown, rel=1e-6)
