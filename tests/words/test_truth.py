"""Test each claim against plain arithmetic on the draws."""

import re
from collections import Counter

import numpy as np
import pytest
from hypothesis import example, given, settings

from tests.helpers import FUZZ_ROUNDS, MISREAD, amount, findings_of, page_one, totals
from tests.random_cases import random_findings, random_model_findings
from vopbrief.analysis.findings import if_available
from vopbrief.brief.content import SENTENCES, TABLES
from vopbrief.brief.first_page import MOST_WORDS, first_page
from vopbrief.charts.catalogue import available_figures
from vopbrief.words.paper.composing import compose
from vopbrief.words.paper.writing import count_words
from vopbrief.words.style.wording import Wording
from vopbrief.words.topics import break_evens, equity

UNPRINTABLE = re.compile(
    r"\b(nan|inf|infinity|None)\b(?! would)|[-−]£?0(?![.,]?\d)|chance[^.]* is (0|100)%", re.IGNORECASE
)
AMOUNT = r"£?([\d,.]*\d(?: [mbt]r?illion)?)"
LENSES = {"when all costs count": "societal", "on the health budget alone": "health_system"}
LENS = f"({'|'.join(LENSES)})"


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
        context, outcomes, wtp = self.outcomes.context, self.outcomes, self.judgments.wtp
        people = context.population.eligible * np.array([group.share for group in context.subgroups.values()])
        gain, health, whole = (
            people * (each[self.names.index(name)] - each[0]).mean(axis=1)
            for each in (outcomes.effects, outcomes.health_costs, outcomes.costs[perspective])
        )
        return (
            gain
            - health.sum() / len(people) / (context.opportunity_cost_per_effect or wtp)
            - (whole - health) / (wtp or 1)
        )

    def is_best_weighted(self, name, perspective):
        health, power = (
            np.array([group.baseline_health for group in self.outcomes.context.subgroups.values()]),
            1 - self.judgments.epsilon,
        )
        after = np.array([health + self.net_by_group(each, perspective) / 1e6 for each in self.names])
        welfare = (after**power).sum(axis=1) * np.sign(power) if power else np.log(after).sum(axis=1)
        return welfare[self.names.index(name)] >= welfare.max() - 1e-13 * abs(welfare.max())

    def is_advised(self, name, perspective=None):
        perspective, context = perspective or self.judgments.reference, self.outcomes.context
        weighted = context.subgroups and (self.judgments.wtp or self.weighted_at_zero(perspective))
        return self.is_best_weighted(name, perspective) if weighted else self.is_best(name, perspective)

    def weighted_at_zero(self, perspective):
        wider = self.outcomes.costs[perspective] - self.outcomes.health_costs
        return self.outcomes.context.opportunity_cost_per_effect and not (wider - wider[0]).any()


def paper_claims(facts, findings):
    """Each kind of claim that the paper makes, with whether it is true."""
    outcomes, option, groups = facts.outcomes, findings.advice.option, findings.advice.action.groups
    wtp, context = facts.judgments.wtp, facts.outcomes.context
    shares = np.array(
        [share * (not groups or name in groups) for name, share in zip(context.groups, context.shares, strict=True)]
    )
    people = (context.population.eligible or 1_000) * shares.sum()

    def by_draw(array):
        return shares @ (array[facts.names.index(option)] - array[0]) / shares.sum()

    gains, costs = by_draw(outcomes.effects), by_draw(outcomes.costs[facts.judgments.reference])
    gain, whole, spending = gains.mean(), costs.mean(), by_draw(outcomes.health_costs).mean()
    paper = compose(Wording(findings))
    leads = [point.lead for point in paper.reasons]
    for sentence in (*paper.recommendation, *leads, *paper.details):
        told = sentence.facts
        match sentence.key:
            case "recommend.fund" | "recommend.switch":
                yield "yes", facts.is_advised(option)
            case "recommend.decline" | "recommend.do_not_switch" | "recommend.decline_all":
                yield "no", facts.is_advised("Old")
            case "condition.counting" | "condition.counting_any" | "condition.leaving_out":
                yield "condition", not facts.is_advised(findings.advice.recommended, facts.judgments.decision)
            case "views.differs" | "views.differs_at_ratio" if told["then"].key in ("then.yes", "then.no"):
                view = "health_system" if told["view"].key == "view.budget" else "societal"
                yield "other view", facts.is_advised("New" if told["then"].key == "then.yes" else "Old", view)
            case "health.better" | "health.better_for_a_crowd" | "health.large":
                yield "better", np.mean(gains > 0) >= 0.975
            case "health.worse":
                yield "worse", np.mean(gains < 0) >= 0.975
            case "expect.changes":
                change = told["changes"]
                size = amount(change.facts["amount"]) * (1 if change.key == "change.more" else -1)
                yield "health", people * gain == pytest.approx(size, rel=0.005)
            case "ratio.cost" | "ratio.cost_counting" | "ratio.saving" | "ratio.saving_counting":
                yield "ratio", told["each"] == pytest.approx(whole / gain) and told["each"] > 0
            case "value.good" | "value.narrow" | "value.good_for_them" | "value.good_alone":
                yield "good value", gain * wtp > whole
            case "value.poor" | "value.narrowly_poor" | "value.poor_alone":
                yield "poor value", gain * wtp <= whole
            case "value.saves":
                yield "saves", np.mean(costs < 0) >= 0.9 and spending <= 0
            case "budget.cost" | "budget.saving":
                sign = 1 if sentence.key == "budget.cost" else -1
                yield "budget", people * spending == pytest.approx(sign * told["total"])
            case "pays.work_gained" | "pays.work_lost":
                lost = by_draw(outcomes.costs["societal"]).mean() - spending
                yield "elsewhere", people * lost == pytest.approx(told["total"] * (1 if "lost" in sentence.key else -1))
            case "displaced.health" | "displaced.health_against":
                rate = context.opportunity_cost_per_effect or wtp
                yield "displaced", told["total"] == pytest.approx(abs(people * spending / rate))
            case "sure.chance" | "sure.chance_on_condition" if not context.subgroups and wtp * gain != whole:
                yield "chance", told["share"] == pytest.approx(np.mean(wtp * gains > costs))


def claims(facts, option, text):
    """The same for the sentences of the other pages."""
    reference, outcomes, wtp = facts.judgments.reference, facts.outcomes, facts.judgments.wtp
    for lens, below, size, above in re.findall(
        rf"{LENS}, the choice is “(\w+)” if a healthy year is valued below {AMOUNT}, (?:and )?“(\w+)”",
        text,
        re.IGNORECASE,
    ):
        around, view = np.linspace(0.994, 1.006, 25) * amount(size), LENSES[lens.lower()]
        yield "switch", all(any(facts.is_best(name, view, each) for each in around) for name in (below, above))
        yield "side", wtp >= amount(size) or facts.is_best(below, view)
    for lens, name in re.findall(rf"{LENS}, the choice is “(\w+)” whatever", text, re.IGNORECASE):
        yield "always", all(facts.is_best(name, LENSES[lens.lower()], each) for each in (1, 1e3, 1e5, 1e8))
    for verb in re.findall(r"counted, every group (gains|loses)", text):
        yield "groups", all(facts.net_by_group(option, reference) * (1 if verb == "gains" else -1) > 0)
    for verb in re.findall(r"best-off (narrows|widens)(?! the margin)", text):
        health = np.array([group.baseline_health for group in outcomes.context.subgroups.values()])
        after = health + facts.net_by_group(option, reference) / 1e6
        yield "gap", (np.ptp(after) < np.ptp(health)) == (verb == "narrows")


@pytest.mark.slow
def test_no_sentence_contradicts_the_numbers():
    checked = Counter()

    @settings(max_examples=300 * FUZZ_ROUNDS)
    @given(random_findings())
    @example(findings_of(totals([0, 1], [0, 30_000], [0, -20_000], currency="GBP"), 1, decision="societal"))
    def check(findings):
        say = Wording(findings)
        lines, facts, rivals = [], Facts(findings), len(findings.outcomes.strategies) > 1
        if rivals:
            lines += break_evens.along_judgments(say) + (if_available(lambda: equity.by_group(say, say.option)) or [])
        text = " ".join([page_one(findings), *lines])
        assert not UNPRINTABLE.search(text)
        for kind, true in (*claims(facts, say.option, " ".join(lines)), *paper_claims(facts, findings)):
            assert true, f"{kind}: {text}"
            checked[kind] += 1

    check()
    # A change must not let a kind of claim slip past unchecked.
    assert len(checked) == 20, checked


@settings(max_examples=150 * FUZZ_ROUNDS)
@given(random_findings() | random_model_findings())
def test_page_one_is_short_and_names_every_perspective_that_disagrees(findings):
    say, advice = Wording(findings), findings.advice
    page, text = first_page(say), page_one(findings)
    shown = (
        page.picture.text if page.picture else [cell for row in page.table.rows for cell in row] if page.table else []
    )
    assert count_words([text, *shown]) <= MOST_WORDS
    assert not MISREAD.search(text)
    assert bool(re.match("Fund|Switch", text)) == (advice.action.kind in ("fund", "fund_for"))
    if advice.choice["health_system"] != advice.choice["societal"]:
        assert re.search("On the health budget alone|Counting lost work too", text)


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
        rows = [row for layer in panel.canvas.layers for row in layer.rows]
        texts += [value for row in rows for value in row.values() if isinstance(value, str)]
        assert np.isfinite([value for row in rows for value in row.values() if not isinstance(value, str)]).all()
    assert not [text for text in texts if UNPRINTABLE.search(text) or MISREAD.search(text)]
