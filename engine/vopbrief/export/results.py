"""results.json, format 1. Its keys are a public contract: add to them, and never rename or remove one."""

import dataclasses
import json
import math
from typing import Any

import numpy as np
import pandas as pd

from vopbrief.analysis.decision.advice import Advice
from vopbrief.analysis.findings import Findings, if_available
from vopbrief.analysis.perspective.vop import benefit_gap
from vopbrief.analysis.provenance import manifest
from vopbrief.analysis.research.studies import StudyValue
from vopbrief.analysis.sensitivity.tornado import DISCOUNT_RATES
from vopbrief.analysis.statistics import estimate, wilson
from vopbrief.analysis.thresholds.levers import Lever
from vopbrief.analysis.value.efficiency import Appraisal
from vopbrief.export.published_keys import if_any_others, published
from vopbrief.model.outcomes import RecipientTotals
from vopbrief.words.topics.workbook import checks

FORMAT = 1


def results(findings: Findings) -> dict[str, Any]:
    """Every finding as plain data: the content of results.json. A section that the case cannot support is None.

    >>> import vopbrief
    >>> findings = vopbrief.analyse(vopbrief.simulate(vopbrief.load_case("england_screening"), draws=200))
    >>> results(findings)["perspectives"]["health_system"]["choice"]
    'Screening'
    """
    outcomes, context = findings.outcomes, findings.outcomes.context
    budget = if_available(findings.budget_impact)
    rivals = outcomes.strategies[1:]
    content = {
        "format": FORMAT,
        "title": context.title,
        "evidence": context.evidence,
        "edits": context.edits,
        "assumed": context.assumed,
        "currency": context.currency,
        "price_year": context.price_year,
        "effect_unit": context.effect_unit,
        "strategies": outcomes.strategies,
        "judgments": context.judgments_in_play(findings.judgments),
        "manifest": manifest(outcomes, findings.judgments, findings.defaulted),
        "notices": [*outcomes.notices, *checks(outcomes)],
        "people_affected": findings.people_affected,
        "advice": _advice(findings.advice),
        "severity": if_available(findings.severity),
        "effect_per_million": findings.effect_per_million(),
        "counts": if_available(lambda: _counts(findings)),
        "scenarios": if_available(lambda: _scenarios(findings)),
        "share_of_draws_capped": outcomes.capped,
        "base_case": _point(findings, outcomes.base_case),
        "mean": _point(findings, outcomes.mean),
        "perspectives": {name: _perspective(findings, each) for name, each in findings.perspectives.items()},
        "studies": if_available(lambda: _studies(findings)),
        "vop": findings.vop,
        "vop_by_wtp": findings.vop_by_wtp(),
        "net_benefit_gap": {name: estimate(benefit_gap(outcomes, findings.judgments, name)) for name in rivals},
        "waterfall": {name: findings.waterfall(name, outcomes.strategies[0]) for name in rivals},
        "productivity_methods": if_available(findings.productivity_methods),
        "switching_points": findings.switching_points,
        "decision_map": findings.decision_map,
        "equity": if_available(lambda: _equity(findings)) or None,
        "equity_summary": if_available(lambda: _equity_summary(findings)),
        "budget_impact": {name: impact.by_year for name, impact in budget.items()} if budget else None,
        "budget_impact_detail": budget,
        "cost_of_illness": if_available(findings.cost_of_illness),
        "sensitivity": if_available(lambda: _sensitivity(findings)),
        "cohort_trace": if_available(lambda: _trace(findings)),
        "convergence": if_available(findings.convergence),
        "inputs": findings.inputs(),
    }
    return plain(content)


def to_json(content: object) -> str:
    """As we write every JSON file: indented, and with no NaN."""
    return json.dumps(content, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def plain(value: Any) -> Any:
    """As JSON's own types. A number that is undefined, or an end that is open, becomes None."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else None
    if isinstance(value, pd.DataFrame):
        return plain(value.to_dict("records"))
    if dataclasses.is_dataclass(value):
        return plain(published(value))
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, list | tuple | np.ndarray) else value


def _advice(advice: Advice) -> dict[str, Any]:
    return {
        "choice": advice.choice,
        "recommended": advice.recommended,
        "option": advice.option,
        "probability": advice.probability,
        "confidence": advice.confidence,
        "action": advice.action,
        "price_under": advice.price_under,
        "account": advice.account,
        "account_for_groups": advice.account_for_groups,
        "levers": [_lever(lever) for lever in advice.levers],
        "untested": advice.untested,
        "ledger": [
            {"who": row.who, "kind": row.kind, "health": row.health, "money": row.money} for row in advice.ledger
        ],
    }


def _lever(lever: Lever) -> dict[str, Any]:
    found = {
        "kind": lever.kind,
        "name": lever.name,
        "now": lever.now,
        "at": lever.at,
        "becomes": lever.becomes,
        "plausible": lever.plausible,
    }
    if lever.kind == "subgroup":
        found |= {"people": lever.people, "net_gain": lever.net_gain, "budget": lever.budget}
    return found


def _counts(findings: Findings) -> dict[str, Any]:
    by_count = findings.counts().groupby("count", sort=False)
    return {name: dict(zip(rows["strategy"], rows["mean"], strict=True)) for name, rows in by_count}


def _scenarios(findings: Findings) -> dict[str, Any]:
    return {
        name: {"choice": each.choice, "effect": each.effect, "cost": each.cost} | if_any_others(each.other_effects)
        for name, each in findings.scenarios().items()
    }


def _studies(findings: Findings) -> dict[str, Any]:
    def described(value: StudyValue) -> dict[str, Any]:
        return {
            "evsi": value.by_size[["n", "evsi", "standard_error"]],
            "net_benefit": value.by_size[["n", "net_benefit"]],
            "to_reference": value.by_size[["n", "to_reference"]].rename(columns={"to_reference": "value"}),
            "best": value.best and {"n": value.best.n, "net_benefit": value.best.net_benefit},
            "good_sizes": value.best and value.best.good_sizes,
        }

    return {
        name: {view: described(each) for view, each in values.items()} for name, values in findings.studies().items()
    }


def _point(findings: Findings, point: RecipientTotals | None) -> dict[str, Any] | None:
    if point is None:
        return None
    names = findings.outcomes.strategies
    costs = {perspective: dict(zip(names, cost, strict=True)) for perspective, cost in point.cost.items()}
    others = {name: dict(zip(names, each, strict=True)) for name, each in point.other_effects.items()}
    return {"effect": dict(zip(names, point.effect, strict=True)), "cost": costs} | if_any_others(others)


def _perspective(findings: Findings, appraisal: Appraisal) -> dict[str, Any]:
    outcomes, name = findings.outcomes, appraisal.perspective
    people = findings.people_affected
    single = if_available(lambda: findings.evppi(name))
    grouped = if_available(lambda: findings.evppi(name, outcomes.parameter_groups))
    equity = if_available(lambda: findings.equity(name))
    population_evppi = {key: people * each.value for key, each in single.items()} if single and people else None
    return {
        "categories": outcomes.counted[name],
        **({"other_effects": outcomes.context.others_counted(name)} if outcomes.other_effects else {}),
        "choice": appraisal.choice,
        "close": appraisal.close,
        "equity_weighted_choice": equity and equity.choice,
        "net_benefit": appraisal.net_benefit,
        "increments": {strategy: appraisal.increment(strategy) for strategy in outcomes.strategies[1:]},
        "frontier": appraisal.frontier,
        "probability_best": appraisal.probability_best,
        "probability_best_interval": {
            strategy: wilson(share, outcomes.draws) for strategy, share in appraisal.probability_best.items()
        },
        "expected_loss": appraisal.expected_loss,
        "evpi": appraisal.evpi,
        "population_evpi": people and people * appraisal.evpi,
        "evppi": single and {parameter: each.value for parameter, each in single.items()},
        "population_evppi": population_evppi,
        "evppi_standard_error": single and {parameter: each.standard_error for parameter, each in single.items()},
        "evppi_groups": grouped,
        "acceptability": findings.acceptability(name),
        "evpi_by_wtp": findings.evpi_by_wtp(name),
    }


def _equity(findings: Findings) -> dict[str, Any]:
    approximation, equity = findings.weighted_nmb(), if_available(findings.equity)
    found: dict[str, Any] = {}
    for name in findings.outcomes.strategies[1:]:
        found[name] = dict.fromkeys(["net_health_benefit", "weighted_net_health_benefit", "break_even_epsilon"])
        found[name]["weighted_nmb"] = approximation[name]
        if equity:
            found[name] |= published(equity.strategies[name])
            found[name] |= {
                "break_even_epsilon": equity.break_even_epsilon(name),
                "probability": equity.probabilities(name),
            }
    return found


def _equity_summary(findings: Findings) -> dict[str, Any]:
    equity = findings.equity()
    return {
        "choice": equity.choice,
        "unweighted_choice": equity.unweighted_choice,
        "weight_on_worst_off": equity.weight_on_worst_off,
        "indices": equity.indices(),
        "by_epsilon": equity.by_epsilon(),
        "opportunity_cost_scenarios": equity.opportunity_cost_scenarios(),
    }


def _sensitivity(findings: Findings) -> dict[str, Any]:
    found: dict[str, Any] = {}
    by_categories: dict[tuple[str, ...], Any] = {}
    for name, appraisal in findings.perspectives.items():
        tornado = findings.one_way(name)
        widest = [parameter for parameter in tornado["parameter"] if parameter not in DISCOUNT_RATES][:2]
        categories = findings.outcomes.counted[name]
        if categories not in by_categories:
            by_categories[categories] = findings.break_even(perspective=name)
        found[name] = {
            "strategy": findings.focus,
            "against": appraisal.best_other_than(findings.focus),
            "one_way": tornado,
            "two_way": None,
            "break_even": by_categories[categories],
        }
        if len(widest) == 2:
            grid = findings.two_way(widest[0], widest[1], name).to_dict("list")
            found[name]["two_way"] = {"parameters": widest, **grid}
    return found


def _trace(findings: Findings) -> dict[str, Any]:
    trace = findings.cohort_trace()
    shares: dict[str, dict[str, Any]] = {}
    for (strategy, state), rows in trace.groupby(["strategy", "state"], sort=False):
        shares.setdefault(strategy, {})[state] = rows["share"].to_numpy()
    return {"years": trace["years"].unique(), "share": shares}
