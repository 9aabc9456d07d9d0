"""Read the sentences back, and test each claim against plain arithmetic on the draws."""

import re
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings

from tests.helpers import FUZZ_ROUNDS, MISREAD
from tests.random_cases import random_findings, random_model_findings
from vopbrief.analysis.findings import if_available
from vopbrief.brief.content import SENTENCES, TABLES
from vopbrief.brief.first_page import first_page
from vopbrief.charts.catalogue import available_figures
from vopbrief.words import equity, switching
from vopbrief.words.line import count_words
from vopbrief.words.story import tell
from vopbrief.words.wording import Wording

UNPRINTABLE = re.compile(
    r"\b(nan|inf|infinity|None)\b(?! would)|[-−]£?0(?![.,]?\d)|chance[^.]* is (0|100)%", re.IGNORECASE
)
AMOUNT = r"£?([\d,.]*\d(?: [mbt]r?illion)?)"
LENSES = {"when all costs count": "societal", "on the health budget alone": "health_system"}
LENS = f"({'|'.join(LENSES)})"
IN_YEARS = {"year": 1, "healthy year": 1, "month": 1 / 12, "day": 1 / 365.25, "hour": 1 / 8_766, "minute": 1 / 525_960}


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

    def is_advised(self, name, perspective=None):
        perspective, study = perspective or self.judgments.reference, self.outcomes.study
        weighted = study.subgroups and (self.judgments.wtp or self.weighted_at_zero(perspective))
        return self.is_best_weighted(name, perspective) if weighted else self.is_best(name, perspective)

    def weighted_at_zero(self, perspective):
        wider = self.outcomes.costs[perspective] - self.outcomes.health_costs
        return self.outcomes.study.opportunity_cost_per_effect and not (wider - wider[0]).any()


def claims_for_groups(facts, option, text):
    outcomes, named = facts.outcomes, text[: text.index("For them, compared")]
    shares = np.array([group.share * (f"“{name}”" in named) for name, group in outcomes.study.subgroups.items()])
    if not shares.any():  # Too many to name.
        return
    gain, spending, whole = (
        (each[facts.names.index(option)] - each[0]).mean(axis=1) @ shares / shares.sum()
        for each in (outcomes.effects, outcomes.health_costs, outcomes.costs[facts.judgments.reference])
    )
    verb, size = re.search(rf"It (costs|saves) the health system (?:{AMOUNT}|the same)", text).groups()
    yield "group cost", spending == pytest.approx(amount(size or "0") * (1 if verb == "costs" else -1), rel=0.005)
    yield "group value", gain * facts.judgments.wtp >= whole or bool(re.search("priority|displaced care", named))


def claims(facts, option, text):
    """Each kind of claim found in the text, with whether it is true."""
    reference, outcomes, wtp = facts.judgments.reference, facts.outcomes, facts.judgments.wtp
    gain, spending = facts.extra(option, outcomes.effect), facts.extra(option, outcomes.cost["health_system"])
    whole = facts.extra(option, outcomes.cost[reference])
    if "For them, compared" in text:
        yield from claims_for_groups(facts, option, text)
        return
    for name in re.findall(r"^(?:Fund|Adopt|Keep) “(\w+)”", text):
        yield "yes", facts.is_advised(name)
    for _ in re.findall(r"^(?:Keep “Old”\. )?Do not \w+ “New”", text):
        yield "no", facts.is_advised("Old")
    for lens in re.findall(rf"It is not worth it {LENS}", text):
        yield "split", facts.is_advised("Old", LENSES[lens])
    for lens in re.findall(rf"{LENS}, it would be worthwhile", text, re.IGNORECASE):
        yield "split", facts.is_advised("New", LENSES[lens.lower()])
    for name in re.findall(r"On the health budget alone, the choice would be “(\w+)”", text):
        yield "other view", facts.is_advised(name, "health_system")
    for verb, size, unit in re.findall(rf"(adds|costs each patient) about {AMOUNT} ({'|'.join(IN_YEARS)})", text):
        yield "health", gain == pytest.approx(amount(size) * IN_YEARS[unit] * (1 if verb == "adds" else -1), rel=0.05)
    for verb, size in re.findall(rf"It (costs|saves) the health system {AMOUNT}", text):
        yield "cost", spending == pytest.approx(amount(size) * (1 if verb == "costs" else -1), rel=0.005)
    for verb, size in re.findall(rf"(?:and|but) (costs|saves) (?:a further )?{AMOUNT} in lost work", text):
        yield "elsewhere", whole - spending == pytest.approx(amount(size) * (1 if verb == "costs" else -1), rel=0.005)
    for size in re.findall(rf"hat is {AMOUNT} (?:saved )?for each healthy year", text):
        yield (
            "ratio",
            whole / gain == pytest.approx(amount(size), rel=0.005) and (amount(size) - wtp) * (whole / gain - wtp) >= 0,
        )
    for _ in re.findall("improves health and should save money", text):
        yield "dominance", whole < 0 < gain
    for share in re.findall(r"worth (?:its cost|adopting) is (\d+)%", text) if not outcomes.study.subgroups else ():
        yield "chance", abs(100 * np.mean(np.diff(facts.benefit(reference), axis=0) > 0) - int(share)) <= 0.501
    for verb, size in re.findall(rf"Other patients would (gain|lose) {AMOUNT}", text):
        people, rate = outcomes.study.population.eligible or 1_000, outcomes.study.opportunity_cost_per_effect or wtp
        yield (
            "displaced",
            spending * people / rate == pytest.approx(amount(size) * (1 if verb == "lose" else -1), rel=0.05),
        )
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
        health = np.array([group.baseline_health for group in outcomes.study.subgroups.values()])
        after = health + facts.net_by_group(option, reference) / 1e6
        yield "gap", (np.ptp(after) < np.ptp(health)) == (verb == "narrows")


def test_no_sentence_contradicts_the_numbers():
    checked = Counter()

    @settings(max_examples=300 * FUZZ_ROUNDS)
    @given(random_findings())
    def check(findings):
        say = Wording(findings)
        story = tell(say)
        lines = [story.headline, *story.summary, *(line for each in story.answers.values() for line in each.sentences)]
        if story.answers:
            lines += switching.along_judgments(say) + (if_available(lambda: equity.by_group(say, say.option)) or [])
        text = " ".join(lines)
        assert not UNPRINTABLE.search(" ".join([text, *(figure.value for figure in story.key_figures)]))
        for kind, true in claims(Facts(findings), say.option, text):
            assert true, f"{kind}: {text}"
            checked[kind] += 1

    check()
    # A rewording must not let a kind of claim slip past its pattern unchecked.
    assert len(checked) == 18, checked


def choices_named(say, page):
    """What each part of page one says to choose, or would be taken to say."""
    names, story, picture = say.outcomes.strategies, page.story, page.picture
    text = " ".join(story.summary)
    targeted = text.startswith("For them")
    if found := re.match(r"(Fund|Adopt|Keep|Do not \w+) “(\w+)”", story.headline):
        yield "headline", "Old" if found[1].startswith("Do not") else found[2]
    if (
        len(names) == 2
        and not targeted
        and (found := re.search(r"worth (?:its cost|adopting) is (?:over |under )?(\d+)%", text))
    ):
        yield "chance", names[int(found[1]) > 50]
    ratio = re.search(rf"{AMOUNT} for each healthy year, against a limit of {AMOUNT}", text)
    if len(names) == 2 and ratio and "But " not in text and not targeted:
        yield "ratio", names[amount(ratio[1]) < amount(ratio[2])]
    if picture and (found := re.match(r"“(\w+)” has the most benefit", picture.title)):
        yield "options", found[1]
    if picture and (found := re.match(r"The (benefits|costs) outweigh", picture.title)):
        yield "balance", names[found[1] == "benefits"]
    if picture and (used := picture.table[picture.table["item"].str.endswith("(used here)")]).size:
        yield "counting", names[int(used["amount"].iloc[0] > 0)]
    for line in story.answers["change"].sentences if len(names) == 2 else ():
        if found := re.search(r", (do not )?(?:fund|adopt) it\.$", line):
            yield "lever", names[bool(found[1])]


def test_no_two_parts_of_page_one_name_different_choices():
    seen = Counter()

    @settings(max_examples=250 * FUZZ_ROUNDS)
    @given(random_findings() | random_model_findings())
    def check(findings):
        say = Wording(findings)
        page = first_page(say, "")
        assert page.story.words + count_words(page.standing, *(page.picture.text if page.picture else ())) <= 400
        if "For everyone together, it is too close to call" in page.story.headline:
            assert say.toss_up
            return
        if not page.story.answers or re.match("It is (too close to call|a tie)", page.story.headline):
            assert not re.search(r"\b(Fund|Adopt|Keep|fund it|adopt it)\b", str(page.story))
            return
        named = list(choices_named(say, page))
        assert {choice for _, choice in named} == {findings.advice.recommended}, (named, page.story)
        assert f"“{findings.advice.option}”" in page.story.figures_heading
        seen.update(part for part, _ in named)

    check()
    assert len(seen) == 7, seen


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
        rows = [row for layer in panel.chart["layer"] for row in layer["data"]["values"]]
        texts += [value for row in rows for value in row.values() if isinstance(value, str)]
        assert np.isfinite([value for row in rows for value in row.values() if not isinstance(value, str)]).all()
    assert not [text for text in texts if UNPRINTABLE.search(text) or MISREAD.search(text)]
