"""Short forms in place of a dead end. What is entered joins the evidence for this tab, marked as an assumption."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from vopbrief.case.schema.context import Topic
from vopbrief.case.schema.populations import ENGLAND_FIFTHS, OLDEST_AGE
from vopbrief.case.schema.spread import england_fifths
from vopbrief.dashboard import show
from vopbrief.dashboard.evidence import common
from vopbrief.dashboard.state.view import View
from vopbrief.errors import refusal
from vopbrief.evidence.assumptions import assuming
from vopbrief.evidence.group_table import as_spread, read_groups
from vopbrief.evidence.sources import TABLE_SUFFIXES

Answers = dict[Topic, Any]
_MARKED = "Every brief marks this as your assumption."
_GOVERNANCE = (
    "No New Zealand table is bundled. An analysis of effects on Māori needs Māori data governance, consistent with te "
    "Tiriti o Waitangi."
)
_HEADINGS = {
    "population": "Everyone in the group",
    "baseline_health": "Healthy life expectancy",
    "opportunity_cost_share": "Share of displaced care",
    "share": "Share of the eligible",
    "uptake": "Uptake (0 to 1)",
    "relative_effect": "Gain, relative to the average",
}


def _is_open(view: View, topic: Topic) -> bool:
    """Whether the evidence is silent on it. An assumption that was made here can be changed here."""
    say, context = view.say, view.say.context
    ungraded = any(group.baseline_health is None or group.population is None for group in context.subgroups.values())
    silent = {
        "eligible": context.population.eligible is None,
        "spread": not context.subgroups and context.spread is None,
        "subgroups": len(context.subgroups) > 1 and ungraded,
        "wider_costs": not say.wider_costs_supplied,
        "severity": context.severity is None and context.measures_qalys,
    }
    return len(say.outcomes.strategies) > 1 and (silent[topic] or topic in context.assumed)


def open_topics(view: View) -> list[Topic]:
    """What the evidence leaves out, and a reader could supply."""
    return [topic for topic in _FORMS if _is_open(view, topic)]


def offer(view: View, *topics: Topic, folded: bool = False) -> None:
    """A form for each of these topics that is still open."""
    for topic in (each for each in topics if _is_open(view, each)):
        question, ask = _FORMS[topic]
        answered = topic in view.say.context.assumed
        with st.expander(
            f"{'Change your' if answered else 'Add an'} assumption: {question}", expanded=not (folded or answered)
        ):
            key = f"assume_{topic}_{view.say.outcomes.digest[:12]}"
            with common.reporting():
                if answers := ask(view, key):
                    common.use(
                        assuming(view.evidence, view.controls.content, answers),
                        "Your assumption is in use.",
                        view.is_withheld,
                    )


def _submitted(text: str) -> bool:
    show.small(_MARKED)
    return st.form_submit_button(text, type="primary")


def _eligible(view: View, key: str) -> Answers:
    population = view.say.context.population
    with st.form(key, border=False):
        first, second = st.columns(2)
        eligible = first.number_input(
            "Number of people eligible", 0.0, value=population.eligible, step=1_000.0, format="%.0f"
        )
        uptake = second.number_input("Share who would take part (%)", 0.0, 100.0, 100 * population.uptake, 5.0, "%g")
        if not _submitted("Use this number"):
            return {}
    if not eligible:
        raise refusal("Number of people eligible", "Give a number above 0.")
    return {"eligible": {"eligible": eligible, "uptake": uptake / 100}}


def _spread(view: View, key: str) -> Answers:
    spread = view.say.context.spread
    sources = ["England's fifths, by deprivation", "My own groups"]
    own_before = spread is not None and not isinstance(spread.groups, str)
    is_own = st.radio("Which groups?", sources, int(own_before), horizontal=True, key=f"{key}_source") == sources[1]
    rows = _spread_rows(view, is_own, as_before=is_own == own_before)
    if is_own:
        show.small(_GOVERNANCE)
        if file := common.upload(
            "Or a table of them: name, population, baseline_health", f"{key}_file", TABLE_SUFFIXES
        ):
            rows = read_groups(file)
    columns = ["name", *(_HEADINGS if is_own else ("share", "uptake", "relative_effect"))]
    table = pd.DataFrame(rows, columns=columns).astype({"name": "str"} | dict.fromkeys(columns[1:], float))
    with st.form(key, border=False):
        show.small(
            "Leave a column empty for the usual: shares as in the population, the same uptake, and the same gain."
        )
        edited = st.data_editor(
            table,
            hide_index=True,
            placeholder="",
            num_rows="dynamic" if is_own else "fixed",
            disabled=[] if is_own else ["name"],
            column_config={"name": "Group"} | common.number_columns(_HEADINGS),
            key=f"{key}_{hash(table.to_json())}",
        )
        if not _submitted("Use these groups"):
            return {}
    return {"spread": as_spread(common.filled_rows(edited), None if is_own else ENGLAND_FIFTHS)}


def _spread_rows(view: View, is_own: bool, as_before: bool) -> list[dict[str, Any]]:
    spread = view.say.context.spread
    if spread is None or not as_before:
        return [{"name": name} for name in (("Worse off", "Better off") if is_own else england_fifths())]
    lists = {"share": spread.shares, "uptake": spread.uptake, "relative_effect": spread.relative_effect}
    return [
        {"name": name, **vars(group)} | {column: values[index] for column, values in lists.items() if values}
        for index, (name, group) in enumerate(spread.members.items())
    ]


def _subgroups(view: View, key: str) -> Answers:
    wanted = ["population", "baseline_health"]
    rows = [
        {"name": name} | group.model_dump(include=set(wanted)) for name, group in view.say.context.subgroups.items()
    ]
    with st.form(key, border=False):
        show.small(_GOVERNANCE)
        edited = st.data_editor(
            pd.DataFrame(rows).astype(dict.fromkeys(wanted, float)),
            hide_index=True,
            placeholder="",
            disabled=["name"],
            column_config={"name": "Group"} | common.number_columns(_HEADINGS),
        )
        if not _submitted("Use these figures"):
            return {}
    if edited[wanted].isna().any(axis=None):
        raise refusal("groups", "A cell is empty.", "Give both figures for every group.")
    return {"subgroups": {row.pop("name"): row for row in common.filled_rows(edited)}}


def _wider_costs(view: View, key: str) -> Answers:
    say, given = view.say, {}
    with st.form(key, border=False):
        show.small(
            f"Such as lost work, unpaid care and travel: for one person, in {say.currency}, compared with "
            f"“{say.comparator}”. A saving has a minus sign. The range is where you are 95% sure that it lies."
        )
        for index, name in enumerate(say.outcomes.strategies[1:]):
            labels = (f"Wider cost of {name}", "Lowest likely", "Highest likely")
            given[name] = [
                column.number_input(show.plain(label), value=None, format="%g", key=f"{key}_{index}_{label}")
                for column, label in zip(st.columns(3, vertical_alignment="bottom"), labels, strict=True)
            ]
        if not _submitted("Use these costs"):
            return {}
    costs = {}
    for name, (value, low, high) in given.items():
        if value is None or (low is None) != (high is None):
            raise refusal(
                name, "A figure is missing.", "Give its cost, even if 0, and both ends of its range or neither."
            )
        costs[name] = {"value": value} | ({} if low is None else {"range": [low, high]})
    return {"wider_costs": costs}


def _severity(view: View, key: str) -> Answers:
    known = view.say.context.severity
    with st.form(key, border=False):
        show.small(
            "NICE counts health gains for more when an illness takes away most of the healthy life that is left."
        )
        first, second, third = st.columns(3)
        age = first.number_input("Patients' average age", 0, OLDEST_AGE, known.age if known else None)
        female = second.number_input(
            "Share who are women (%)", 0.0, 100.0, 100 * known.female if known else 50.0, 5.0, "%g"
        )
        qalys = third.number_input(
            "Healthy years left with today's care",
            value=known.qalys if known else None,
            format="%g",
            placeholder="From the evidence",
        )
        if not _submitted("Work out the severity"):
            return {}
    if age is None:
        raise refusal("Patients' average age", "It is missing.")
    return {"severity": {"age": age, "female": female / 100} | ({} if qalys is None else {"qalys": qalys})}


_FORMS: dict[Topic, tuple[str, Callable[[View, str], Answers]]] = {
    "eligible": ("How many people are eligible?", _eligible),
    "spread": ("How do patients spread over better-off and worse-off groups?", _spread),
    "subgroups": ("How large and how healthy is each group?", _subgroups),
    "wider_costs": ("What does it cost or save outside the health system?", _wider_costs),
    "severity": ("How old are the patients, and how severe is the illness?", _severity),
}
