"""Choosing the programmes and the budget, and downloading the portfolio's brief."""

import math
import os

import streamlit as st

from vopbrief import limits
from vopbrief.analysis.budget.portfolio import portfolio
from vopbrief.analysis.findings import Findings, analyse
from vopbrief.brief.options import BriefOptions
from vopbrief.case.checks.validation import validate
from vopbrief.case.loading import DEMONSTRATIONS, read_case
from vopbrief.case.schema.context import Judgments
from vopbrief.dashboard import show
from vopbrief.dashboard.forms import brief_form
from vopbrief.dashboard.server import downloads
from vopbrief.dashboard.state import cache, link
from vopbrief.dashboard.state.view import View
from vopbrief.dashboard.state.visit import OWN, visit
from vopbrief.errors import refusal
from vopbrief.evidence.sources import CASE_SUFFIXES
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.runnable import Content
from vopbrief.model.settings import DEFAULT_DRAWS, Settings
from vopbrief.words.style.wording import Units

_MOST_UPLOADS = 20


def programmes(view: View) -> list[Findings]:
    """They share the reader's judgments, where those mean the same for them."""
    own = visit().own
    offered: dict[str, Content] = {
        name: case for name, case in cache.bundled_cases().items() if case.population.eligible
    }
    titles = {name: case.title for name, case in cache.bundled_cases().items()}
    linked = link.take("cases", lambda text: [link.one_of(offered)(name) for name in text.split(",")])
    if own:
        offered[OWN], titles[OWN] = own.content, f"Yours: {own.context.title}"
    kept = linked or st.session_state.get("programmes", DEMONSTRATIONS)
    st.session_state["programmes"] = [name for name in dict.fromkeys(kept) if name in offered]
    names = st.multiselect(
        "Programmes", list(offered), format_func=titles.__getitem__, key="programmes", persist_state="session"
    )
    if names != list(DEMONSTRATIONS) and (bundled := [name for name in names if name != OWN]):
        view.linked["cases"] = ",".join(bundled)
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
    every = [_outcomes(view, each) for each in contents]
    return [analyse(each, _shared_judgments(view, every[0], each)) for each in every]


def _outcomes(view: View, content: Content) -> Outcomes:
    if isinstance(content, Outcomes):
        return content
    moved = {
        key: value
        for key, value in view.controls.values.items()
        if key in Settings.model_fields and value != visit().starting[key]
    }
    moved.pop("uncertainty", None)
    with show.progress_bar() as progress:
        return cache.simulated(
            content, validate(Settings, {"draws": min(DEFAULT_DRAWS, int(limits.ceiling("draws")))} | moved), progress
        )


def _shared_judgments(view: View, first: Outcomes, outcomes: Outcomes) -> Judgments:
    yours, context = view.say.judgments, view.say.context
    same_units = (context.currency, context.effect_unit) == (first.context.currency, first.context.effect_unit)
    views = {role: name for role in ("reference", "decision") if (name := getattr(yours, role)) in outcomes.counted}
    weights = {"epsilon": yours.epsilon, "severity": yours.severity and bool(outcomes.context.severity)}
    return validate(Judgments, views | weights | {"wtp": yours.wtp if same_units else first.context.judgments.wtp})


def budget(view: View, cases: list[Findings]) -> float:
    """The slider runs to a little past what every programme would cost."""
    every = portfolio(cases, 0.0).programmes
    needed = max(sum(float(each.spend.max()) for each in every), 1_000.0)
    step = 10.0 ** math.floor(math.log10(needed) - 2)
    linked = link.take("budget", lambda text: validate(BriefOptions, {"budget": text}).budget)
    if linked is not None or st.session_state.get("budget_for") != needed:
        st.session_state["budget"] = round(needed / 20 / step) * step if linked is None else linked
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
    if not st.checkbox("I confirm the worth of health and whose costs count, as stated above", key=key):
        show.small("Tick this to download the brief.")
        return
    options = validate(
        BriefOptions, {"budget": amount, "confirmed": True, "templates": os.environ.get("VOPBRIEF_TEMPLATES") or None}
    )
    downloads.offer(*brief_form.formats(cases, options, "portfolio"))
