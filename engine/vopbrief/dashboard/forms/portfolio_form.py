"""Choosing the programmes and the budget, and downloading the portfolio's brief."""

import math
import statistics
from collections.abc import Sequence
from typing import Any

import streamlit as st

from vopbrief.analysis.budget.portfolio import portfolio
from vopbrief.analysis.findings import Findings, analyse
from vopbrief.brief.options import BriefOptions
from vopbrief.case.checks.validation import validate
from vopbrief.case.loading import DEMONSTRATIONS, read_case
from vopbrief.case.schema.context import HEALTH_SYSTEM, HIGHEST_WTP, Judgments
from vopbrief.dashboard import show
from vopbrief.dashboard.forms import brief_form
from vopbrief.dashboard.server import downloads
from vopbrief.dashboard.state import link
from vopbrief.dashboard.state.library import host_templates
from vopbrief.dashboard.state.view import View
from vopbrief.dashboard.state.visit import visit
from vopbrief.errors import refusal
from vopbrief.evidence.case_folder import OWN
from vopbrief.evidence.sources import CASE_SUFFIXES
from vopbrief.model.outcomes import Outcomes
from vopbrief.words.style.wording import Units
from vopbrief.words.topics.controls import questions, whose
from vopbrief.words.topics.portfolio import gross_spend

_MOST_UPLOADS = 20


def programmes(view: View) -> list[Findings]:
    """They share the reader's judgments, where those mean the same for them."""
    own = visit().own
    offered = {name: each.content for name, each in visit().offered.items() if each.context.population.eligible}
    titles = visit().titles
    # A link leaves the cases out when they are the five demonstrations.
    usual = DEMONSTRATIONS if "budget" in visit().link else _to_begin_with(list(offered))
    linked = link.take("cases", lambda text: [link.one_of(offered)(name) for name in text.split(",")])
    if own:
        offered[OWN] = own.content
    kept = linked or st.session_state.get("programmes", usual)
    st.session_state["programmes"] = [name for name in dict.fromkeys(kept) if name in offered]
    names = st.multiselect(
        "Programmes", list(offered), format_func=titles.__getitem__, key="programmes", persist_state="session"
    )
    if names != list(DEMONSTRATIONS) and (named := [name for name in names if name != OWN]):
        view.linked["cases"] = ",".join(named)
    with st.expander("Add your own case files"):
        files = st.file_uploader("Case files", list(CASE_SUFFIXES), accept_multiple_files=True, key="portfolio_files")
    if len(files) > _MOST_UPLOADS:
        raise refusal(
            "Case files", f"There are {len(files)}, and the most is {_MOST_UPLOADS}.", "Use the command line."
        )
    notices: list[str] = []
    contents = [*(offered[name] for name in names), *(read_case(file.getvalue(), file.name, notices) for file in files)]
    if notices:
        show.notice(*notices)
    every = [view.outcomes_of(each) for each in contents]
    with view.controls.place_for_judgments:
        shared = _judgments(view, every) if every else {}
    return [analyse(each, _where_they_apply(shared, each)) for each in every]


def _to_begin_with(names: list[str]) -> Sequence[str]:
    """The host's cases that can share a budget, if there are several."""
    hosted = {name: each.context for name in names if (each := visit().offered[name]).is_hosted}
    hosted = {name: each for name, each in hosted.items() if HEALTH_SYSTEM in each.counted}
    units = {name: (each.currency, each.effect_unit) for name, each in hosted.items()}
    alike = [name for name in hosted if units[name] == statistics.mode(units.values())]
    return alike if len(alike) > 1 or not set(DEMONSTRATIONS) <= set(names) else DEMONSTRATIONS


def _judgments(view: View, every: list[Outcomes]) -> dict[str, Any]:
    """Draw those that bear on a portfolio. They are the reader's own, where they mean the same for these cases."""
    yours, context, first = view.say.judgments, view.say.context, every[0].context
    same_units = (context.currency, context.effect_unit) == (first.currency, first.effect_unit)
    key, units = "wtp" if same_units else f"portfolio_wtp_{first.currency}_{first.effect_unit}", Units(first)
    linked = link.take("worth", lambda text: validate(Judgments, {"wtp": text}).wtp)
    if not same_units and (linked is not None or key not in st.session_state):
        st.session_state[key] = first.judgments.wtp if linked is None else linked
    question = show.plain(f"What is a {units.unit} worth? ({units.currency})")
    wtp = st.number_input(question, 0.0, HIGHEST_WTP, step=1_000.0, format="%.10g", key=key, persist_state="session")
    if not same_units:
        view.linked["worth"] = wtp
    names = list(context.counted)
    if len(names) > 1 and all(set(names) <= set(each.counted) for each in every):
        for role, text in questions(view.say).items():
            st.radio(text, names, format_func=lambda name: show.plain(whose(name)), key=role, persist_state="session")
    severity = any(each.context.severity for each in every) and _severity(view, every)
    show.small(
        "A portfolio gives no extra weight to the worst-off.",
        "The analysts' settings that you changed on another page apply here too." if view.moved_settings else "",
    )
    return yours.model_dump(include={"reference", "decision", "epsilon"}) | {"wtp": wtp, "severity": severity}


def _severity(view: View, every: list[Outcomes]) -> bool:
    """The reader's own switch, if the case that they were reading has one."""
    key = "severity" if view.say.context.severity else "portfolio_severity"
    linked = link.take("severity", lambda text: validate(Judgments, {"severity": text}).severity)
    if linked is not None or key not in st.session_state:
        st.session_state[key] = any(each.context.judgments.severity for each in every) if linked is None else linked
    is_on = view.linked["severity"] = st.toggle("Extra weight for severe illness", key=key, persist_state="session")
    return is_on


def _where_they_apply(shared: dict[str, Any], outcomes: Outcomes) -> Judgments:
    usable = {key: each for key, each in shared.items() if not isinstance(each, str) or each in outcomes.counted}
    return validate(Judgments, usable | {"severity": shared["severity"] and bool(outcomes.context.severity)})


def _one_that_binds(cases: list[Findings], needed: float, step: float) -> float:
    """Enough for all but the last programme that is worth its cost, unless that would leave none with a cost."""
    reference = cases[0].judgments.reference
    short = (math.ceil(portfolio(cases, needed).by_perspective[reference].spend / step) - 1) * step
    if short <= 0:
        return round(needed / 20 / step) * step
    within = portfolio(cases, short)
    return min(math.ceil(gross_spend(within, within.by_perspective[reference]) / step) * step, short) or short + step


def budget(view: View, cases: list[Findings]) -> float:
    """The slider runs to a little past what every programme would cost."""
    every = portfolio(cases, 0.0).programmes
    needed = max(sum(float(each.spend.max()) for each in every), 1_000.0)
    step = 10.0 ** math.floor(math.log10(needed) - 2)
    linked = link.take("budget", lambda text: validate(BriefOptions, {"budget": text}).budget)
    if linked is not None or st.session_state.get("budget_for") != needed:
        st.session_state["budget"] = _one_that_binds(cases, needed, step) if linked is None else linked
        st.session_state["budget_for"] = needed
    amount, (unit, word) = st.session_state["budget"], (1e6, ", millions") if needed >= 1e7 else (1.0, "")
    st.session_state["budget_slider"] = st.session_state["budget_typed"] = amount / unit

    def move(key: str) -> None:
        st.session_state["budget"] = st.session_state[key] * unit

    text, most = (
        show.plain(f"Budget over five years ({Units(every[0].outcomes.context).currency}{word})"),
        max(math.ceil(1.05 * needed / step) * step, amount),
    )
    slider, typed = st.columns([3, 1], vertical_alignment="center")
    slider.slider(
        text,
        0.0,
        most / unit,
        step=step / unit,
        format="localized",
        key="budget_slider",
        on_change=move,
        args=("budget_slider",),
    )
    typed.number_input(
        "Or type it", 0.0, step=step / unit, format="%g", key="budget_typed", on_change=move, args=("budget_typed",)
    )
    if OWN not in st.session_state["programmes"] and not st.session_state["portfolio_files"]:
        view.linked["budget"] = float(amount)
    return amount


def offer_the_brief(cases: list[Findings], amount: float) -> None:
    """The portfolio's brief, once its judgments are confirmed."""
    key = f"confirm_portfolio_{hash((cases[0].judgments, *(each.outcomes.digest for each in cases)))}"
    if not st.checkbox("I confirm the value judgments stated above", key=key):
        show.small("Tick this to download the brief.")
        return
    options = validate(BriefOptions, {"budget": amount, "confirmed": True, "templates": host_templates()})
    downloads.offer(*brief_form.formats(cases, options, "portfolio"))
