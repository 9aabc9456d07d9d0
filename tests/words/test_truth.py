"""Read the sentences back, and test each claim against plain arithmetic on the draws."""

import re
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings

from tests.helpers import FUZZ_ROUNDS
from tests.random_cases import random_findings
from vopbrief.analysis.findings import if_available
from vopbrief.brief.content import SENTENCES, TABLES
from vopbrief.charts.catalogue import available_figures
from vopbrief.words.story import tell
from vopbrief.words.wording import Wording

UNPRINTABLE = re.compile(
    r"\b(nan|inf|infinity|None)\b(?! would)|[-−]£?0(?![.,]?\d)|(?<![\d.])(0|100)% of simulations", re.IGNORECASE
)
AMOUNT = r"£?([\d,.]*\d(?: [mbt]r?illion)?)"
WHO = {"society": "societal", "the health system": "health_system"}
CLAUSES = {
    "all of society's costs count": "societal",
    "only the health budget counts": "health_system",
    "only the health budget does": "health_system",
}
ANYONE, CLAUSE = f"({'|'.join(WHO)})", f"({'|'.join(CLAUSES)})"


def amount(text):
    digits, _, word = text.replace(",", "").partition(" ")
    return float(digits) * {"": 1, "million": 1e6, "billion": 1e9, "trillion": 1e12}[word]


class Facts:
    """Independent of the analyses: only the draws and the judgments are used."""

    def __init__(self, findings):
        self.outcomes, self.judgments = findings.outcomes, findings.judgments
        self.names = list(self.outcomes.strategies)

    def benefit(self, perspective, wtp=None):
        return (self.judgments.wtp if wtp is None else wtp) * self.outcomes.effect - self.outcomes.cost[perspective]

    def is_best(self, name, perspective, wtp=None):
        means = self.benefit(perspective, wtp).mean(axis=1)
        return means[self.names.index(name)] >= means.max() - 1e-6

    def extra(self, name, draws):
        return (draws[self.names.index(name)] - draws[0]).mean()

    def net_by_group(self, name, perspective):
        study, outcomes, wtp = self.outcomes.study, self.outcomes, self.judgments.wtp
        people = study.population.eligible * np.array([group.share for group in study.subgroups.values()])
        gain, health, whole = (
            people * (each[self.names.index(name)] - each[0]).mean(axis=1)
            for each in (outcomes.effects, outcomes.health_costs, outcomes.costs[perspective])
        )
        return (
            gain
            - health.sum() / len(people) / (study.opportunity_cost_per_effect or wtp)
            - (whole - health) / (wtp or 1)
        )

    def is_best_weighted(self, name, perspective):
        health, power = (
            np.array([group.baseline_health for group in self.outcomes.study.subgroups.values()]),
            1 - self.judgments.epsilon,
        )
        after = np.array([health + self.net_by_group(each, perspective) / 1e6 for each in self.names])
        welfare = (after**power).sum(axis=1) * np.sign(power) if power else np.log(after).sum(axis=1)
        return welfare[self.names.index(name)] >= welfare.max() - 1e-13 * abs(welfare.max())


def claims(facts, text):
    """Each kind of claim found in the text, with whether it is true."""
    reference, cost = facts.judgments.reference, facts.outcomes.cost
    for verdict, *clauses in re.findall(rf"(Worth|Not worth) \w+ (?:when|whether) {CLAUSE}(?: or {CLAUSE})?", text):
        yield (
            "verdict",
            all(facts.is_best(facts.names[verdict == "Worth"], CLAUSES[clause]) for clause in clauses if clause),
        )
    for yes, no in re.findall(rf"Worth \w+ if {CLAUSE}; not if {CLAUSE}", text):
        yield "split", facts.is_best("New", CLAUSES[yes]) and facts.is_best("Old", CLAUSES[no])
    for name, clause in re.findall(rf"“(\w+)” (?:if|is the best of the \d options \w+) {CLAUSE}", text):
        yield "best", facts.is_best(name, CLAUSES[clause])
    for verdict in re.findall(r"(Worth|Not worth) \w+ on health and cost alone, but", text):
        yield (
            "overturned",
            facts.is_best(facts.names[verdict == "Worth"], reference)
            and facts.is_best_weighted(facts.names[verdict != "Worth"], reference),
        )
    for who, name in re.findall(rf"the choice(?: for {ANYONE})? becomes “(\w+)”", text):
        yield "overturned", facts.is_best_weighted(name, WHO.get(who, reference))
    focus = re.search(r"Compared with “Old”, “(\w+)”", text)
    for verb, size in re.findall(rf"(adds|gives up) about {AMOUNT} healthy", text):
        yield (
            "health",
            facts.extra(focus[1], facts.outcomes.effect)
            == pytest.approx(amount(size) * (1 if verb == "adds" else -1), rel=0.05),
        )
    for verb, size in re.findall(rf"and (costs|saves) the health system {AMOUNT}", text):
        yield (
            "cost",
            facts.extra(focus[1], cost["health_system"])
            == pytest.approx(amount(size) * (1 if verb == "costs" else -1), rel=0.005),
        )
    for verb, size in re.findall(rf"It (costs|saves) {AMOUNT}(?: more)? elsewhere", text):
        yield (
            "elsewhere",
            facts.extra(focus[1], cost["societal"] - cost["health_system"])
            == pytest.approx(amount(size) * (1 if verb == "costs" else -1), rel=0.005),
        )
    for who in re.findall(rf"{ANYONE}, it costs less and gives more", text):
        yield "dominance", facts.extra(focus[1], cost[WHO[who]]) < 0 < facts.extra(focus[1], facts.outcomes.effect)
    for count, who in re.findall(rf"(?:better choice|, and) in (\d+) of 100 simulations(?: for {ANYONE})?", text):
        yield (
            "chance",
            abs(100 * np.mean(np.diff(facts.benefit(WHO.get(who, reference)), axis=0) > 0) - int(count)) <= 0.501,
        )
    for decider, judge, size in re.findall(rf"If {ANYONE} decides today, {ANYONE} loses {AMOUNT}", text):
        judged, decided = (facts.benefit(WHO[who]).mean(axis=1) for who in (judge, decider))
        yield (
            "loss",
            any(
                judged.max() - judged[index] == pytest.approx(amount(size), rel=0.005, abs=1e-6)
                for index in np.flatnonzero(decided >= decided.max() - 1e-6)
            ),
        )
    for who, below, size, above in re.findall(
        rf"{ANYONE} chooses “(\w+)” if a healthy year is valued below {AMOUNT}, (?:and )?“(\w+)”", text, re.IGNORECASE
    ):
        around = np.linspace(0.994, 1.006, 25) * amount(size)
        yield (
            "switch",
            any(facts.is_best(below, WHO[who.lower()], wtp) for wtp in around)
            and any(facts.is_best(above, WHO[who.lower()], wtp) for wtp in around),
        )
        yield "side", facts.judgments.wtp >= amount(size) or facts.is_best(below, WHO[who.lower()])
    for who, name in re.findall(rf"{ANYONE} chooses “(\w+)” whatever", text, re.IGNORECASE):
        yield "always", all(facts.is_best(name, WHO[who.lower()], wtp) for wtp in (1, 1e3, 1e5, 1e8))
    for verb in re.findall(r"counted, every group (gains|loses)", text):
        yield "groups", all(facts.net_by_group(focus[1], reference) * (1 if verb == "gains" else -1) > 0)
    for verb in re.findall(r"best-off (narrows|widens)", text):
        health = np.array([group.baseline_health for group in facts.outcomes.study.subgroups.values()])
        after = health + facts.net_by_group(focus[1], reference) / 1e6
        yield "gap", (np.ptp(after) < np.ptp(health)) == (verb == "narrows")


def test_no_sentence_contradicts_the_numbers():
    checked = Counter()

    @settings(max_examples=300 * FUZZ_ROUNDS)
    @given(random_findings())
    def check(findings):
        story = tell(Wording(findings))
        text = " ".join(
            [story.headline, *story.summary, *(line for answer in story.answers.values() for line in answer.sentences)]
        )
        assert not UNPRINTABLE.search(" ".join([text, *(figure.value for figure in story.key_figures)]))
        for kind, true in claims(Facts(findings), text):
            assert true, f"{kind}: {text}"
            checked[kind] += 1

    check()
    # A rewording must not let a kind of claim slip past its pattern unchecked.
    assert len(checked) == 15, checked


@settings(max_examples=40 * FUZZ_ROUNDS)
@given(random_findings())
def test_every_figure_and_table_can_be_made_and_printed(findings):
    say = Wording(findings)
    figures = available_figures(say).values()
    tables = [table for make in TABLES.values() for table in if_available(lambda make=make: make(say)) or []]
    texts = [line for make in SENTENCES.values() for line in if_available(lambda make=make: make(say)) or []]
    texts += [text for figure in figures for text in (figure.title, figure.note)]
    texts += [cell for table in tables for row in [[table.title, table.note], *table.rows] for cell in row]
    for panel in (panel for figure in figures for panel in figure.panels):
        rows = [row for layer in panel.spec()["layer"] for row in layer["data"]["values"]]
        texts += [value for row in rows for value in row.values() if isinstance(value, str)]
        assert np.isfinite([value for row in rows for value in row.values() if not isinstance(value, str)]).all()
    assert not [text for text in texts if UNPRINTABLE.search(text)]
