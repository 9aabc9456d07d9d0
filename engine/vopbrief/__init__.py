"""Turn a health-economic model into a decision that a non-economist can understand and defend.

The names in `__all__` are the public API. Every submodule is private and may change.

>>> import vopbrief
>>> case = vopbrief.load_case("housing_insulation")
>>> outcomes = vopbrief.simulate(case, draws=10_000, seed=1)
>>> findings = vopbrief.analyse(outcomes, vopbrief.Judgments(wtp=20_000, epsilon=0.5))
>>> {name: appraisal.choice for name, appraisal in findings.perspectives.items()}
{'health_system': 'No insulation', 'societal': 'Insulation'}
"""

from vopbrief.analysis.findings import Findings, analyse
from vopbrief.analysis.portfolio import portfolio
from vopbrief.analysis.precision import simulate_to_precision
from vopbrief.analysis.results import results
from vopbrief.brief.documents import write_brief
from vopbrief.case.loading import load_case
from vopbrief.case.schema import Case
from vopbrief.case.study import Judgments
from vopbrief.errors import InputError, Unavailable
from vopbrief.evidence.sources import load_draws
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.simulation import simulate
from vopbrief.version import VERSION

__version__ = VERSION
__all__ = [
    "Case",
    "Findings",
    "InputError",
    "Judgments",
    "Outcomes",
    "Unavailable",
    "analyse",
    "load_case",
    "load_draws",
    "portfolio",
    "results",
    "simulate",
    "simulate_to_precision",
    "write_brief",
]
