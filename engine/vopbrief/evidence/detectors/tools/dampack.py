"""dampack's matrices side by side, where R puts a prefix before names that have a suffix: cost.Chemo_Cost."""

import re

from vopbrief.evidence.detectors.draft import Draft

_TWICE = re.compile(r"(?i)(costs?\..+)_costs?|((?:effectiveness|effects?|eff)\..+)_(?:effectiveness|effects?|eff)")


def detect(draft: Draft) -> None:
    found = {each: match for each in draft.open() if (match := _TWICE.fullmatch(each.heading))}
    if len({match.lastindex for match in found.values()}) == 2:
        for each, match in found.items():
            each.heading = match[1] or match[2]
