"""The keys under which each kind of result is published. They are a public contract, whatever the fields are called."""

from functools import singledispatch
from typing import Any

from vopbrief.analysis.budget.impact import BudgetImpact
from vopbrief.analysis.decision.account import Account, Cash
from vopbrief.analysis.decision.action import Action
from vopbrief.analysis.equity.dcea import StrategyEquity
from vopbrief.analysis.perspective.vop import PerspectiveLoss
from vopbrief.analysis.research.information import InformationValue
from vopbrief.analysis.statistics import Estimate
from vopbrief.analysis.thresholds.along_inputs import InputBreakEven
from vopbrief.analysis.thresholds.along_judgments import JudgmentBreakEvens
from vopbrief.analysis.thresholds.decision_map import Band, DecisionMap
from vopbrief.analysis.thresholds.prices import PriceUnder
from vopbrief.analysis.thresholds.search import Stretch
from vopbrief.analysis.value.convergence import Convergence
from vopbrief.analysis.value.efficiency import FrontierRow, Increment
from vopbrief.model.severity import Shortfall

Keys = dict[str, Any]


@singledispatch
def published(result: object) -> Keys:
    """A result as a mapping from its published keys."""
    raise TypeError(f"{type(result).__name__} has no published keys.")


@published.register
def _(action: Action) -> Keys:
    return {
        "kind": action.kind,
        "option": action.option,
        "price": action.price,
        "groups": action.groups,
        "study": action.study,
    }


@published.register
def _(price: PriceUnder) -> Keys:
    return {"kind": price.kind, "name": price.name, "at": price.at}


@published.register
def _(account: Account) -> Keys:
    return {
        "people": account.people,
        "years": account.years,
        "health": account.health,
        "counts": account.counts,
        "cost": account.cost,
        "cash": account.cash,
    } | if_any_others(account.other_effects)


def if_any_others(by_name: Keys) -> Keys:
    """Only evidence that has other effects gets the key."""
    return {"other_effects": by_name} if by_name else {}


@published.register
def _(cash: Cash) -> Keys:
    return {
        "by_year": cash.by_year,
        "five_years": cash.five_years,
        "spending": cash.spending,
        "savings": cash.savings,
        "whole": cash.whole,
    }


@published.register
def _(increment: Increment) -> Keys:
    return {"effect": increment.effect, "cost": increment.cost, "net_benefit": increment.net_benefit}


@published.register
def _(estimate: Estimate) -> Keys:
    return {
        "mean": estimate.mean,
        "standard_error": estimate.standard_error,
        "low": estimate.low,
        "high": estimate.high,
    }


@published.register
def _(row: FrontierRow) -> Keys:
    return {"strategy": row.strategy, "status": row.status, "icer": row.icer, "cost": row.cost, "effect": row.effect}


@published.register
def _(information: InformationValue) -> Keys:
    return {
        "parameters": information.parameters,
        "value": information.value,
        "standard_error": information.standard_error,
    }


@published.register
def _(loss: PerspectiveLoss) -> Keys:
    return {
        "per_draw": loss.per_draw,
        "expected_value": loss.expected_value,
        "base_case": loss.base_case,
        "discordance": loss.discordance,
        "per_draw_interval": loss.per_draw_interval,
        "per_draw_standard_error": loss.per_draw_standard_error,
        "discordance_interval": loss.discordance_interval,
        "population_per_draw": loss.population_per_draw,
        "population_expected_value": loss.population_expected_value,
    }


@published.register
def _(points: JudgmentBreakEvens) -> Keys:
    return {
        "wtp": points.wtp,
        "disagreement": points.disagreement,
        "wider_cost_share": points.wider_cost_share,
        "epsilon": points.epsilon,
    }


@published.register
def _(stretch: Stretch) -> Keys:
    return {"strategy": stretch.strategy, "low": stretch.low, "high": stretch.high}


@published.register
def _(picture: DecisionMap) -> Keys:
    return {
        "highest_wtp": picture.highest_wtp,
        "unweighted": picture.unweighted,
        "bands": picture.bands,
        "here": picture.here,
    }


@published.register
def _(band: Band) -> Keys:
    return {"low": band.low, "high": band.high, "epsilon": band.epsilon, "winners": band.winners}


@published.register
def _(impact: BudgetImpact) -> Keys:
    return {
        "by_year": impact.by_year,
        "low": impact.low,
        "high": impact.high,
        "total": impact.total,
        "total_interval": impact.total_interval,
        "by_category": impact.by_category,
        "starters": impact.starters,
    }


@published.register
def _(found: InputBreakEven) -> Keys:
    return {
        "parameter": found.parameter,
        "base": found.base,
        "choice": found.choice,
        "value": found.value,
        "new_choice": found.new_choice,
        "plausible": found.plausible,
    }


@published.register
def _(convergence: Convergence) -> Keys:
    return {
        "vop_error": convergence.vop_error,
        "margin_errors": convergence.margin_errors,
        "stable": convergence.stable,
        "running_means": convergence.running_means,
    }


@published.register
def _(shortfall: Shortfall) -> Keys:
    return {
        "general_population": shortfall.general_population,
        "absolute_shortfall": shortfall.absolute_shortfall,
        "proportional_shortfall": shortfall.proportional_shortfall,
        "weight": shortfall.weight,
    }


@published.register
def _(equity: StrategyEquity) -> Keys:
    return {
        "recipients": equity.recipients,
        "health_gain": equity.health_gain,
        "opportunity_cost": equity.opportunity_cost,
        "other_costs_as_health": equity.other_costs_as_health,
        "net_health_benefit": equity.net_health_benefit,
        "health_before": equity.health_before,
        "health_after": equity.health_after,
        "total_net_health_benefit": equity.total_net_health_benefit,
        "weighted_net_health_benefit": equity.weighted_net_health_benefit,
        "equity_impact": equity.equity_impact,
        "health_only_net_health_benefit": equity.health_only_net_health_benefit,
        "health_only_weighted_net_health_benefit": equity.health_only_weighted_net_health_benefit,
    }
