"""Small cases and reference answers that many tests share."""

import io
import json
import os
import re
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pypdf
import pytest

import vopbrief
from vopbrief import resources
from vopbrief.brief.first_page import first_page
from vopbrief.case.loading import read_case
from vopbrief.drawing import pdf
from vopbrief.evidence.choices import Choices
from vopbrief.evidence.sources import Evidence, File
from vopbrief.words.style.wording import Wording

ROOT = Path(__file__).parents[1]
REFERENCE = ROOT / "tests" / "reference"
SHARED_DRAWS = ROOT.parent / "shared" / "reference" / "draws"
needs_shared_draws = pytest.mark.skipif(
    not SHARED_DRAWS.is_dir(), reason="other tools' draws are not in this repository"
)
# Raise it for a longer search: FUZZ_ROUNDS=50 make test
FUZZ_ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))

# Words that cold readers took to mean something else.
MISREAD = re.compile(
    r"deciding today|afresh|Chance (that .* is|of being) best|[Ss]ociety chooses|"
    r"You are here|divide people into groups|0\.00\d+ healthy|Priority[a-z -]*: \d|society's costs|"
    r"\belsewhere,|\bleads .* by|£0\.\d{3}|Wilson|(?<!un)discounted|Tips at|results\.json|the truth would"
)
HOSTILE = "<img src=x onerror=alert(1)> **b** [a](http://x.invalid) {{7*7}} $x$ 'q\" a.b[0] \\ </style>"


needs_a_pdf = pytest.mark.skipif(bool(pdf.obstacle()), reason=pdf.NO_RENDERER)
needs_pango = pytest.mark.skipif(bool(pdf.loading_error()), reason="only WeasyPrint does this")


def reference(name):
    return json.loads((REFERENCE / f"{name}.json").read_text(encoding="utf-8"))


@cache
def bundled(name, **settings):
    return vopbrief.simulate(vopbrief.load_case(name), **settings)


STRUCTURES = sorted(path.stem for path in (REFERENCE / "structures").glob("*.json") if path.stem != "curve_families")


def structure(name):
    return vopbrief.load_case(REFERENCE / "structures" / f"{name}.yaml")


ADVICE_CASES = sorted(path.name.split(".")[0] for path in (REFERENCE / "advice").glob("*.yaml"))


@cache
def advice_case(name):
    """Findings for one of the eight invented cases whose advice is known, at the 2,000 draws of those answers."""
    folder = REFERENCE / "advice"
    if name == "hernia":
        return vopbrief.analyse(vopbrief.load_draws(folder / "hernia.csv", choices=folder / "hernia.choices.yaml"))
    return vopbrief.analyse(vopbrief.simulate(vopbrief.load_case(folder / f"{name}.yaml"), 2_000))


PAPER_CASES = sorted(path.stem for path in (REFERENCE / "papers").glob("*.yaml"))


@cache
def paper_case(name):
    """Findings for one of the six invented cases whose action and totals are known."""
    return vopbrief.analyse(vopbrief.simulate(vopbrief.load_case(REFERENCE / "papers" / f"{name}.yaml")))


def from_text(text):
    return read_case(text if isinstance(text, bytes) else text.encode(), "case.yaml", [])


def problems_in(text):
    with pytest.raises(vopbrief.InputError) as refused:
        from_text(text)
    return refused.value.problems


def build(**keys):
    """A one-strategy case in which nobody dies, with any of its keys replaced."""
    content = {
        "format": 1,
        "title": "Test",
        "strategies": ["Old"],
        "states": ["Well", "Dead"],
        "start": {"Well": 1},
        "time": {"cycles": 10},
        "discount": {"costs": 0, "effects": 0},
        "effects": {"states": {"Well": 1}},
        "costs": {"health_system": {}},
    }
    return from_text(json.dumps({key: value for key, value in (content | keys).items() if value is not None}))


def totals(effects, health, wider=None, names=None, **keys):
    """A totals case from one number, or formula, for each strategy."""
    names = names or ["Old", "New", "Third", "Fourth"][: len(effects)]

    def once(values):
        return {"once": dict(zip(names, values, strict=True))}

    costs = {"health_system": once(health)} | ({"productivity": once(wider)} if wider else {})
    return build(strategies=names, states=None, start=None, time=None, effects=once(effects), costs=costs, **keys)


def normal(value, se):
    return {"value": value, "distribution": "normal", "se": se}


def findings_of(case, draws=2_000, **judgments):
    return vopbrief.analyse(vopbrief.simulate(case, draws), vopbrief.Judgments(**judgments))


def wording_of(case, draws=2_000, **judgments):
    return Wording(findings_of(case, draws, **judgments))


def page_one(findings, presets=None):
    """Its sentences, as one text."""
    paper = first_page(Wording(findings), presets=presets).paper
    reasons = [f"{each.lead} {each.text}" for each in paper.reasons]
    return " ".join([paper.headline, *reasons, *(each.text for each in paper.notes.values()), paper.judgments])


def amount(text):
    """Reads back a figure such as −£1.2 million."""
    digits, word = re.search(r"(\d[\d,.]*)\s?(\w*illion)?", text).groups()
    size = float(digits.replace(",", "")) * {None: 1, "million": 1e6, "billion": 1e9, "trillion": 1e12}[word]
    return -size if text.startswith("−") else size


def base_case(case, **settings):
    """The first strategy's effect and health-system cost."""
    point = vopbrief.simulate(case, 1, **settings).base_case
    return point.effect[0], point.cost["health_system"][0]


def imported(data, name="psa.csv", **choices):
    data = data.encode() if isinstance(data, str) else data
    return Evidence({"draws": File(name, data)}, Choices(**choices)).open([])


def import_error(data, name="psa.csv", **choices):
    with pytest.raises(vopbrief.InputError) as refused:
        imported(data, name, **choices)
    return str(refused.value)


def as_csv(**columns):
    rows = np.column_stack(list(columns.values())).tolist()
    return "\n".join([",".join(columns), *(",".join(map(repr, row)) for row in rows)])


def pdf_pages(data):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(data)).pages]


def command(*arguments, cwd=None, **options):
    line = [sys.executable, "-m", "vopbrief", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, text=True, encoding="utf-8", cwd=cwd, **options)


def crowded_case():
    """Long names, macrons, four strategies, five groups and three perspectives."""
    names = [
        "Usual care through general practice and whānau ora providers",
        "Kaupapa Māori home visiting with nurse-led follow-up in Tāmaki Makaurau",
        "Community pharmacy screening and referral, Ōtautahi and Whangārei",
        "Home visiting and pharmacy screening together, in every rohe of the motu",
    ]
    groups = {
        f"{word} fifth of neighbourhoods, by deprivation (Ngā hapori ā-rohe)": {
            "share": 0.2,
            "baseline_health": 62 + 3 * rank,
            "population": 1e6,
            "set": {"risk": f"risk * {1.5 - rank / 5}"},
        }
        for rank, word in enumerate(["Poorest", "Second", "Middle", "Fourth", "Richest"])
    }

    def each(*values):
        return dict(zip(names, values, strict=True))

    return build(
        title="Preventing serious falls among kaumātua and other older people living at home in Aotearoa New Zealand",
        evidence="synthetic",
        notes=["Every number here is illustrative, and the names are long on purpose. " * 2] * 2,
        strategies=names,
        judgments={"wtp": 40_000, "epsilon": 5},
        parameters={
            "risk": {"value": 0.1, "distribution": "beta", "se": 0.02, "group": "Risks of falling"}
            | {"label": "Yearly chance of a fall that needs a stay in hospital, for kaumātua living at home"},
            "visits": {"value": 0.7, "distribution": "lognormal", "se": 0.08, "group": "Risks of falling"},
            "price": {"value": 1_500, "distribution": "gamma", "se": 250},
        },
        states=["Living independently at home with whānau", "Injured", "Dead"],
        start={"Living independently at home with whānau": 1},
        discount={"costs": 0.035, "effects": 0.035},
        transitions={
            "Living independently at home with whānau": {
                "Injured": each("risk", "risk * visits", "risk * 0.93", "risk * visits * 0.8"),
                "Dead": 0.03,
                "Living independently at home with whānau": "rest",
            },
            "Injured": {"Dead": 0.08, "Injured": "rest"},
        },
        effects={"states": {"Living independently at home with whānau": 0.85, "Injured": 0.55}},
        costs={
            "health_system": {"states": {"Injured": 2_000}, "once": each(0, "price * 11", 9_000, "price * 20")},
            "productivity": {"states": {"Injured": 9_000}},
            "unpaid_care_by_whānau_and_friends": {"states": {"Injured": 12_000}},
        },
        perspectives={
            "health_system": ["health_system"],
            "societal": ["health_system", "productivity", "unpaid_care_by_whānau_and_friends"],
            "Government as a whole, including Te Tai Ōhanga": ["health_system", "productivity"],
        },
        population={"eligible": 50_000, "rollout": [0.3, 0.7, 1], "new_per_year": 4_000},
        subgroups=groups,
    )


def hostile_case():
    """Every name and note is something that a careless page, chart or spreadsheet would act on."""
    names, states = ["=1+1", f"@{HOSTILE}"], [f"-{HOSTILE}", "datum.x"]
    groups = {f"+{HOSTILE}": 60, "__proto__": 70}
    return build(
        title=f"../{HOSTILE}",
        summary=HOSTILE,
        caution=HOSTILE,
        notes=[HOSTILE],
        sources=["file:///etc/passwd"],
        brief={
            **dict.fromkeys(("to", "problem", "limit_source", "next_step"), HOSTILE),
            **dict.fromkeys(("people", "person", "decide_by"), "<b>x</b> {{7*7}} &amp;"),
            "names": {names[0]: HOSTILE},
            "bearers": {f"={HOSTILE}": "<img src=x>"},
            "evidence": {"basis": HOSTILE},
            "risks": [HOSTILE],
        },
        effect_unit="<b>x</b> ']} *y*",
        strategies=names,
        parameters={name: normal(1, 0.1) | {"label": f"={name} {HOSTILE}", "group": HOSTILE} for name in "ab"},
        states=states,
        start={states[0]: 1},
        transitions={states[0]: {states[1]: 0.1, states[0]: "rest"}},
        effects={"states": {states[0]: {names[0]: 0.5, names[1]: "0.6 * a"}}},
        costs={
            "health_system": {"states": {states[0]: {names[0]: 10, names[1]: "2500 * b"}}},
            f"={HOSTILE}": {"once": {names[0]: 5_000, names[1]: 0}},
        },
        population={"eligible": 100},
        subgroups={
            name: {"share": 0.5, "baseline_health": health, "population": 1e4} for name, health in groups.items()
        },
    )


def fill_a_hosts_folder(folder):
    """A case file, a CSV, a workbook and a broken file."""
    folder.mkdir()
    housing = (resources.CASES / "housing_insulation.yaml").read_text(encoding="utf-8")
    (folder / "clinic.yaml").write_text(re.sub(r"(?m)^title:.*", "title: Our clinic", housing), encoding="utf-8")
    (folder / "trial.csv").write_bytes((REFERENCE / "imports" / "thousands.csv").read_bytes())
    (folder / "trial.choices.yaml").write_text("{title: Our trial, currency: GBP}")
    (folder / "drug.xlsx").write_bytes(resources.EXAMPLE_WORKBOOK.read_bytes())
    (folder / "drug.choices.yaml").write_text("{title: Our drug, currency: GBP, model: {}}")
    (folder / "broken.yaml").write_text("format: 1\nstrategies: [")
