"""An axis of ε, labelled with the weight that it gives the worst-off: a bare ε is misread as that weight."""

import math

from vopbrief.analysis.equity.welfare import priority_weight
from vopbrief.charts.pieces.marks import Axis, Domain
from vopbrief.words.style.wording import Wording

_MOST_TICKS = 5


def priority_axis(say: Wording, domain: Domain) -> Axis:
    title, base = "Weight on the worst-off", priority_weight(say.study, 1.0)
    if base == 1:
        return Axis(title, domain, grid=False, ticks=[0.0], base=1.0)
    highest = priority_weight(say.study, domain[1])
    weights = [step * 10.0**power for power in range(9) for step in (1, 2, 5) if step * 10.0**power <= highest]
    if len(weights) < 3:
        weights = [1 + (highest - 1) * part / 3 for part in range(4)]
    ticks = [math.log(weight, base) for weight in weights[:: math.ceil(len(weights) / _MOST_TICKS)]]
    return Axis(title, domain, grid=False, ticks=ticks, base=base)
