"""Turn a health-economic model into a decision that a non-economist can understand and defend.

The names in `__all__` are the public API. Every submodule is private and may change.

>>> import vopbrief
>>> case = vopbrief.load_case("housing_insulation")
>>> outcomes = vopbrief.simulate(case, draws=10_000, seed=1)
>>> findings = vopbrief.analyse(outcomes, vopbrief.Judgments(wtp=20_000, epsilon=0.5))
>>> {name: appraisal.choice for name, appraisal in findings.perspectives.items()}
{'health_system': 'No insulation', 'societal': 'Insulation'}
"""

from importlib import import_module
from typing import TYPE_CHECKING

from vopbrief.version import VERSION

# Each is imported on first use, so that `vopbrief --help` and a drawing process wait for none of them.
_HOMES = {
    "Case": "case.schema.case",
    "Findings": "analysis.findings",
    "InputError": "errors",
    "Judgments": "case.schema.context",
    "Outcomes": "model.outcomes",
    "Unavailable": "errors",
    "analyse": "analysis.findings",
    "chart": "charts.notebook",
    "load_case": "case.loading",
    "load_draws": "evidence.sources",
    "load_workbook": "evidence.sources",
    "portfolio": "analysis.budget.portfolio",
    "results": "export.results",
    "simulate": "model.simulation",
    "simulate_to_precision": "analysis.value.precision",
    "write_brief": "brief.documents",
}
__version__ = VERSION
__all__ = [
    "Case",
    "Findings",
    "InputError",
    "Judgments",
    "Outcomes",
    "Unavailable",
    "analyse",
    "chart",
    "load_case",
    "load_draws",
    "load_workbook",
    "portfolio",
    "results",
    "simulate",
    "simulate_to_precision",
    "write_brief",
]

if TYPE_CHECKING:
    from vopbrief.analysis.budget.portfolio import portfolio
    from vopbrief.analysis.findings import Findings, analyse
    from vopbrief.analysis.value.precision import simulate_to_precision
    from vopbrief.brief.documents import write_brief
    from vopbrief.case.loading import load_case
    from vopbrief.case.schema.case import Case
    from vopbrief.case.schema.context import Judgments
    from vopbrief.charts.notebook import chart
    from vopbrief.errors import InputError, Unavailable
    from vopbrief.evidence.sources import load_draws, load_workbook
    from vopbrief.export.results import results
    from vopbrief.model.outcomes import Outcomes
    from vopbrief.model.simulation import simulate
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'vopbrief' has no attribute {name!r}")
        return getattr(import_module(f"vopbrief.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *_HOMES})
