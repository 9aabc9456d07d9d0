"""Running as many simulations as a chosen precision needs."""

import streamlit as st

from vopbrief import limits
from vopbrief.analysis.value.precision import simulate_to_precision
from vopbrief.dashboard import show
from vopbrief.dashboard.state.view import View
from vopbrief.dashboard.state.visit import visit
from vopbrief.words.style.numbers import rounded
from vopbrief.words.topics.methods import precision_report


def ask_for_precision(view: View) -> None:
    """A form that simulates until the error is small enough."""
    say, model = view.say, view.say.outcomes.model
    if model is None or not say.outcomes.uncertain:
        return
    suggestion = max(rounded(say.findings.convergence().largest_error / 2, 1), 0.01)
    with st.form("precision"):
        target = st.number_input(
            show.plain(f"Largest simulation error you will accept, for one person ({say.currency})"),
            0.01,
            value=suggestion,
        )
        if not st.form_submit_button("Simulate until it is reached"):
            return
    with show.progress_bar() as progress:
        most = int(limits.ceiling("draws"))
        run = simulate_to_precision(
            model.given, target, say.judgments, max_draws=most, progress=progress, **model.settings.model_dump()
        )
    visit().waiting["draws"] = run.outcomes.draws
    visit().notices.append(precision_report(run))
    st.rerun()
