"""rdecision's decision trees, whose paths' probability, benefit and utility are outputs beside the cost and QALYs."""

from vopbrief.errors import warning
from vopbrief.evidence.choices import Meaning
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.mapping.fields import IGNORE

_OUTPUTS = {"Probability", "Benefit", "Utility"}


def detect(draft: Draft) -> None:
    stems = {each: each.heading.partition(".")[0] for each in draft.open()}
    if not {"Run", "Cost", "QALY", *_OUTPUTS} <= set(stems.values()):
        return
    for each, stem in stems.items():
        if stem == "Benefit" and each.values.any():
            draft.notices.append(
                warning("rdecision's Benefit is not counted. If it is a saving, take it off the cost.")
            )
        if stem in _OUTPUTS:
            each.meaning = IGNORE
    # With a row for each strategy, the decision node's column names them.
    nodes = [each for each in draft.open() if not each.is_numeric and each.heading]
    if len(nodes) == 1 and any(each.heading == "Cost" for each in stems) and not draft.having("strategy"):
        nodes[0].meaning = Meaning(role="strategy")
