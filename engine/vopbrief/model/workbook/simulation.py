"""The probabilistic sensitivity analysis of a workbook."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from vopbrief import limits
from vopbrief.case.schema import distributions
from vopbrief.case.schema.planned_study import require_fitting_studies
from vopbrief.errors import InputError, refusal
from vopbrief.model.interface import Progress
from vopbrief.model.outcomes import Outcomes, RecipientTotals, per_recipient
from vopbrief.model.sampling import keyed_stream
from vopbrief.model.settings import Settings
from vopbrief.model.severity import require_own_qalys
from vopbrief.model.workbook.case import WorkbookCase, impossible_distributions
from vopbrief.model.workbook.cells.calculation import Calculation
from vopbrief.model.workbook.doubts import about_parameters
from vopbrief.model.workbook.model import WorkbookModel
from vopbrief.model.workbook.proof import fault_in, typed_for_base


def simulate_workbook(
    given: WorkbookCase, settings: Settings, progress: Progress | None, generator: np.random.Generator
) -> Outcomes:
    case = given.edited(settings.set)
    if problems := list(impossible_distributions(case)):
        raise InputError(*problems)
    model = WorkbookModel(case, given, settings.completed(case), int(generator.integers(2**63)), {})
    _require_usable(model, settings)
    base = model.run({})
    if not base.valid.all():
        plain = Calculation(case.compiled.formulas, typed_for_base(case.compiled))
        cells = case.compiled.wiring.result_cells
        raise InputError(
            fault_in(plain, next((cell for cell in cells if plain.result(cell) != plain.result(cell)), cells[0]))
        )

    fitted = {name: distributions.fit(each.described, each.base) for name, each in case.inputs.items()}
    sampled = {
        name: each.draw(keyed_stream(model.entropy, name), settings.draws) for name, each in fitted.items() if each
    }
    outputs = model.simulated(settings.draws if sampled or case.compiled.streams else 1, sampled, progress, strict=True)
    # An input that fails in some draws, where the workbook steps round it, cannot be ranked.
    drawn = {name: outputs[each.drawn] for name, each in case.inputs.items() if each.drawn is not None}
    parameters = {name: values for name, values in drawn.items() if np.isfinite(values).all()} | sampled
    if parameters:
        require_fitting_studies(case.studies, parameters)
    totals, by_category = model.by_category(np.broadcast_to(outputs, (len(outputs), settings.draws)))
    at_base = base.totals.map(lambda array: per_recipient(case, array)[:, 0])
    groups = defaultdict(tuple, case.source.parameter_groups)
    for name in parameters:
        if group := case.parameters[name].group:
            groups[group] += (name,)
    outcomes = Outcomes(
        context=case,
        digest=given.digest,
        effects=totals.effect,
        other_effects=totals.other_effects,
        costs=totals.cost,
        health_costs=totals.health_cost,
        category_means={name: costs[:, 0].mean(axis=-1) for name, costs in by_category.items()},
        parameters=parameters,
        parameter_labels={name: each.label for name, each in case.parameters.items()},
        parameter_groups={
            group: kept for group, names in groups.items() if (kept := tuple(filter(parameters.__contains__, names)))
        },
        base_case=RecipientTotals(at_base.effect, at_base.cost, at_base.other_effects),
        discount_costs=model.settings.discount_costs,
        model=replace(model, drawn=parameters),
        notices=tuple(dict.fromkeys([*case.source.notices, *about_parameters(case.compiled)])),
    )
    require_own_qalys(outcomes)
    return outcomes


def _require_usable(model: WorkbookModel, asked: Settings) -> None:
    case, settings = model.case, model.settings
    if asked.productivity == "friction_cost" or asked.friction_days is not None:
        raise refusal("productivity", "A workbook counts lost work in its own way.", "To change that, add a scenario.")
    if (settings.discount_costs, settings.discount_effects) != (case.discount.costs, case.discount.effects):
        if not model.discount_rates:
            cause = "The cells of this workbook's discount rates are not known."
            raise refusal("discount", cause, "Give them under model > discount in the choices.")
        if len(model.discount_rates) == 1 and settings.discount_costs != settings.discount_effects:
            raise refusal("discount", "This workbook has one rate for both costs and health.", "Give both the same.")
    arrays = len(case.compiled.draws.outputs) + len(case.strategies) * len(case.groups) * (2 + 2 * len(case.counted))
    limits.enforce("result_mb", 8 * settings.draws * arrays / 1e6, "draws")
    limits.enforce("work", model.work(settings.draws if case.compiled.streams else 1), "draws")
