"""The 28 topics of CHEERS 2022, each with the section of the analyst's report that covers it."""

from vopbrief.analysis.findings import if_available
from vopbrief.case.schema.context import NO_CURRENCY
from vopbrief.model.cohort.model import case_of
from vopbrief.model.cohort.outline import outline
from vopbrief.words.style.table import TextTable
from vopbrief.words.style.wording import Wording

FOR_THE_AUTHOR = "For the author to supply"
_FIRST_PAGE, _JUDGMENTS = "Page one", "The value judgments behind this advice"
_MODEL = "The model and its Monte Carlo diagnostics"


def cheers_table(say: Wording) -> TextTable:
    """Each topic, and where it is covered or that it is not."""
    context, outcomes, findings = say.context, say.outcomes, say.findings
    shape = outline(case) if (case := case_of(outcomes)) else None
    compared = len(outcomes.strategies) > 1
    has_equity = if_available(findings.equity) is not None
    settings = outcomes.model.settings if outcomes.model and outcomes.model.discount_rates else None
    # Topic → its section, and whether this report has anything there.
    topics = {
        "Title": (_FIRST_PAGE, True),
        "Abstract": (_FIRST_PAGE, compared),
        "Background and objectives": ("", False),
        "Health economic analysis plan": ("", False),
        "Study population": ("", False),
        "Setting and location": ("", False),
        "Comparators": ("Value for money", compared),
        "Perspective": (_FIRST_PAGE, compared),
        "Time horizon": ("Methods", say.years),
        "Discount rate": (_JUDGMENTS, settings and (settings.discount_costs or settings.discount_effects)),
        "Selection of outcomes": ("Value for money", True),
        "Measurement of outcomes": ("", False),
        "Valuation of outcomes": ("", False),
        "Measurement and valuation of resources and costs": ("", False),
        "Currency, price date and conversion": (_JUDGMENTS, context.price_year and context.currency != NO_CURRENCY),
        "Rationale and description of the model": (_MODEL, shape and (shape.movement or shape.has_tree)),
        "Analytics and assumptions": ("Methods", outcomes.model),
        "Characterising heterogeneity": ("Equity", has_equity and context.subgroups),
        "Characterising distributional effects": ("Equity", has_equity),
        "Characterising uncertainty": ("Methods", outcomes.model and outcomes.uncertain),
        "Approach to engagement with patients and others": ("", False),
        "Study parameters": ("Methods", outcomes.model and not findings.inputs().empty),
        "Summary of main results": ("Value for money", True),
        "Effect of uncertainty": ("Value for money", compared and outcomes.uncertain),
        "Effect of engagement with patients and others": ("", False),
        "Study findings, limitations, generalisability and current knowledge": ("", False),
        "Source of funding": ("", False),
        "Conflicts of interest": ("", False),
    }
    rows = [
        [f"{item}. {topic}", section if covered else FOR_THE_AUTHOR]
        for item, (topic, (section, covered)) in enumerate(topics.items(), 1)
    ]
    note = (
        "The topics of CHEERS 2022 (Husereau et al. 2022). A section reports what was done; where CHEERS also asks "
        "why, that is for the author."
    )
    return TextTable("Reporting checklist", ["Topic", "Where it is covered"], rows, note, 2)
