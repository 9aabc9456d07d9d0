"""The `brief` key: the author's own words."""

import datetime
import json

import pytest

import vopbrief
from tests.helpers import REFERENCE, from_text, import_error, imported, totals
from vopbrief.case.loading import case_content, with_voice
from vopbrief.case.schema.voice import Voice
from vopbrief.evidence.sources import Evidence, File, load_choices

MONITORING = (REFERENCE / "papers" / "home_monitoring.yaml").read_bytes()
DRAWS = "cost_Old,cost_New,effect_Old,effect_New\n100,250,1,1.5\n120,270,1.1,1.4\n"


@pytest.mark.parametrize(
    ("brief", "words"),
    [
        ({"names": {"Nwe": "the new one"}}, 'brief > names > Nwe.*Did you mean "New"'),
        ({"bearers": {"tax": "The Treasury"}}, 'brief > bearers > tax.*no cost category "tax"'),
        ({"lead_with": "Deaths"}, 'brief > lead_with.*no count "Deaths"'),
        ({"evidence": {"certainty": "very low"}}, 'brief > evidence > certainty.*"very_low"'),
        ({"problem": "word " * 100}, "brief > problem.*400"),
        ({"risks": ["a"] * 5}, "brief > risks.*4"),
        ({"next_stpe": "Go"}, 'Did you mean "next_step"'),
    ],
)
def test_a_fault_is_named_in_a_case_and_in_import_choices(brief, words):
    with pytest.raises(vopbrief.InputError, match=words):
        totals([0, 1], [0, 5], brief=brief)
    with pytest.raises(vopbrief.InputError, match=words):
        Evidence({"draws": File("psa.csv", DRAWS.encode())}, load_choices({"brief": brief})).open([])


def test_a_group_that_the_draws_lack_is_refused():
    assert "no strategy or group" in import_error(DRAWS, brief={"names": {"Frail": "the frail"}})


def test_empty_keys_one_risk_and_a_date_are_all_read():
    voice = totals([0, 1], [0, 5], brief={"problem": None, "evidence": None, "risks": "Only one."}).brief
    assert voice == Voice(risks=("Only one.",))
    assert Voice(decide_by=datetime.date(2027, 3, 1)).decide_by == "2027-03-01"


def test_the_words_change_no_digest():
    assert totals([0, 1], [0, 5], brief={"to": "Cabinet"}).digest == totals([0, 1], [0, 5]).digest
    assert imported(DRAWS, brief={"to": "Cabinet"}).digest == imported(DRAWS).digest


@pytest.mark.parametrize(
    "saved",
    [
        b"# My notes\n" + MONITORING + b"caution: After the brief.\n",
        (b"# My notes\n" + MONITORING).replace(b"\n", b"\r\n"),
        (b"# My notes\n" + MONITORING).decode().encode("utf-16"),
        json.dumps(case_content(from_text(MONITORING))).encode(),
    ],
    ids=["key after it", "crlf", "utf-16", "json"],
)
def test_new_words_replace_the_old_and_the_rest_of_the_file_is_kept(saved):
    voice = Voice(problem='A: "b" # c\nd', risks=("No", "1,000"))
    written = with_voice(saved, voice)
    assert from_text(written).brief == voice
    assert from_text(written).digest == from_text(saved).digest
    assert (b"# My notes" in written) == (not saved.startswith(b"{"))
