"""Every figure that a case may have, by its key."""

from collections.abc import Callable, Iterable
from functools import partial

from vopbrief.analysis.findings import if_available
from vopbrief.charts.figure import Figure
from vopbrief.charts.topics import budget, cohort, equity, perspective, research, sensitivity, value
from vopbrief.charts.topics.advice import deciding_picture
from vopbrief.charts.topics.decision_map import decision_map
from vopbrief.charts.topics.state_diagram import state_diagram
from vopbrief.charts.topics.tree_diagram import tree_diagram
from vopbrief.words.style.wording import Wording

FIGURES: dict[str, Callable[[Wording], Figure]] = {
    "advice": deciding_picture,
    "decision_map": decision_map,
    "frontier": value.frontier,
    "planes": value.planes,
    "acceptability": value.acceptability,
    "expected_loss": value.expected_loss,
    "waterfall": perspective.waterfall,
    "vop_matrix": perspective.loss_matrix,
    "vop_by_wtp": perspective.loss_by_wtp,
    "violin": perspective.violin,
    "productivity": perspective.productivity,
    "equity_groups": equity.net_by_group,
    "equity_sources": equity.gain_and_displacement,
    "equity_health": equity.change_in_health,
    "equity_epsilon": equity.across_epsilon,
    "equity_plane": equity.equity_plane,
    "equity_scenarios": equity.burden_scenarios,
    "budget_impact": budget.budget,
    "cost_of_illness": budget.cost_of_illness,
    "tornado": sensitivity.tornado,
    "two_way": sensitivity.two_way,
    "evpi": research.evpi,
    "evppi": research.evppi,
    "evppi_groups": research.evppi_by_group,
    "study": research.first_study,
    "model_tree": tree_diagram,
    "model_states": state_diagram,
    "model_survival": cohort.survival,
    "cohort_trace": cohort.cohort_trace,
    "convergence": value.convergence,
}


def available_figures(say: Wording, keys: Iterable[str] = FIGURES) -> dict[str, Figure]:
    """Those of `keys` that the evidence can support."""
    return {key: figure for key in keys if (figure := if_available(partial(FIGURES[key], say)))}
