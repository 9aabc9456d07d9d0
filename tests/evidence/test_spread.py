"""Imported draws, shared out over groups. The expected values are worked by hand."""

import numpy as np
import pytest

import vopbrief
from tests.helpers import as_csv, imported

SHARES = [0.4, 0.3, 0.15, 0.1, 0.05]


def test_each_group_gains_by_its_share_of_the_recipients():
    noise = np.tile([-0.01, 0.01], 50)
    draws = as_csv(cost_Old=100 + noise, cost_New=600 - noise, qaly_Old=5 + noise, qaly_New=5.2 + 2 * noise)
    outcomes = imported(draws, population={"eligible": 1_000}, spread={"groups": "england_fifths", "shares": SHARES})
    gains = vopbrief.analyse(outcomes).equity().strategies["New"].health_gain
    assert list(gains.values()) == pytest.approx([1_000 * 0.2 * share for share in SHARES])
