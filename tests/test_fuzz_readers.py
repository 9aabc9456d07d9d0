"""Other programs' files, import choices and model structures give a result or our own error. Seeded."""

import bz2
import copy
import gzip
import io
import json
import lzma
import re
import struct
import zipfile
from collections import Counter
from datetime import datetime
from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, note, settings
from hypothesis import strategies as st

import vopbrief
from tests.evidence.test_file_formats import ROWS, SAVED, binary_workbook, zipped
from tests.helpers import FUZZ_ROUNDS, REFERENCE, ROOT, as_csv, from_text, import_error
from tests.test_fuzz import ODD_VALUES, mutated
from vopbrief import limits
from vopbrief.brief.first_page import first_page
from vopbrief.case.loading import case_content
from vopbrief.evidence.choices import read_choices
from vopbrief.evidence.sources import Evidence, File
from vopbrief.words.style.wording import Wording

pytestmark = pytest.mark.slow

HEADINGS = ["cost_A", "QALYs_A", "cost_B", "QALYs_B"]
NOT_FINITE = re.compile(r"(?<![A-Za-z])(nan|inf)(?![A-Za-z])")
ODD_NUMBERS = [0, 1, -1, 2, 0.5, 0.999999999, 1e-9, 1e-30, 1e-160, 1e-300, 5e-324, 99, 120, 800, 1e9, 1e15, 1e29, -1e29]
ODD_FORMULAS = ["state_cycle", "state_years", "years", "1 / years", "exp(cycle)", "lookup(life, years)", "hazard(os)"]
ODD_BYTES = [
    *(struct.pack(f"{order}i", number) for order in "<>" for number in (0, 1, -1, -2, 255, 70_000)),
    *(struct.pack(f"{order}d", number) for order in "<>" for number in (np.nan, np.inf, 1e308, 5e-324)),
]
ODD_ATTRIBUTES = [b"", b"0", b"-1", b"3", b"70000", b"9" * 30, b"nan", b"inf", b"1e308", b"string", b"float", b"false"]
FAMILIES = {
    "exponential": ["rate"],
    "weibull": ["shape", "scale"],
    "weibull_ph": ["shape", "rate"],
    "loglogistic": ["shape", "scale"],
    "lognormal": ["meanlog", "sdlog"],
    "gompertz": ["shape", "rate"],
    "gamma": ["shape", "rate"],
    "gengamma": ["mu", "sigma", "q"],
}
PLACES = {
    "range": ["A2:D4", "A2:D", "D4:A2", "A1:A1", "B3:C3", "A2:ZZZ", "A999999999:D", "A2:D999999999", "E1:H9", "A1:D"],
    "heading_rows": [[], [1], [1, 1], [2, 1], [4], [1, 2, 3, 4, 5, 6], [10**9], [10**20], [0]],
    "sheet": ["PSA", "Failed", "psa", "1", " ", "\0"],
    "last_row": [1, 2, 3, 10**20],
}


def stata(version):
    file = io.BytesIO()
    frame = pd.DataFrame(ROWS, columns=HEADINGS).assign(note=list("abc"), site=pd.Categorical(list("xyz")))
    long_text = {"convert_strl": ["note"]} if version > 114 else {}
    frame.to_stata(file, version=version, time_stamp=datetime(2020, 1, 1), **long_text)
    return file.getvalue()


@cache
def samples(suffix):
    if suffix == "dta":
        return [stata(version) for version in (114, 117, 118)]
    if suffix == "xlsb":
        return [binary_workbook([HEADINGS, *ROWS])]
    return [path.read_bytes() for path in sorted(SAVED.glob(f"*.{suffix}")) if path.stem != "vast"]


def damaged(data, generator):
    at, odd = generator.randrange(len(data)), generator.choice(ODD_BYTES)
    if b"<?xml" in data[:10] and generator.random() < 0.6:
        value = generator.choice(list(re.finditer(rb'(?:value|type|repeated|table:name)="([^"]*)"', data)))
        return data[: value.start(1)] + generator.choice(ODD_ATTRIBUTES) + data[value.end(1) :]
    flipped = data[:at] + bytes([data[at] ^ 1 << generator.randrange(8)]) + data[at + 1 :]
    overwritten = data[:at] + odd + data[at + len(odd) :]
    return generator.choice([flipped, flipped, flipped, overwritten, overwritten, data[:at], mutated(data, generator)])


def damaged_file(suffix, generator):
    """Most damage to a packed file is done inside it, where no checksum stops it."""
    data = generator.choice(samples(suffix))
    if generator.random() < 0.85:
        if data.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                members = {name: archive.read(name) for name in archive.namelist()}
            victim = "content.xml" if suffix == "ods" else generator.choice(list(members))
            return zipped(members | {victim: damaged(members[victim], generator)})
        for mark, packer in ((b"\x1f\x8b", gzip), (b"BZ", bz2), (b"\xfd7", lzma)):
            if data.startswith(mark):
                return packer.compress(damaged(packer.decompress(data), generator))
    return damaged(data, generator)


def descriptions(parameter):
    """Sound values for the keys that case files and import choices share."""
    groups = {name: {"population": 1e6, "baseline_health": health} for name, health in (("Poor", 60), ("Rich", 72))}
    costs = {"fixed_cost": 1e5, "cost_per_participant": 100}
    designs = [{"design": "binary"}, {"design": "poisson"}, {"design": "normal_difference", "sd": 1, "sizes": [9, 90]}]
    return [
        {"spread": {"groups": groups, "shares": [0.6, 0.4], "uptake": [0.5, 0.9], "relative_effect": [0.9, 1.1]}},
        {"spread": {"groups": "england_fifths", "relative_effect": [0.9, 0.95, 1, 1.05, 1.1]}},
        {"severity": {"age": 60, "female": 0.4}},
        {"severity": {"age": 60, "female": 0.4, "qalys": 3, "discount": 0.035}},
        *({"studies": {"Trial": {"parameters": [parameter], **costs, **design}}} for design in designs),
    ]


def slots_in(content):
    keys = content if isinstance(content, dict) else range(len(content)) if isinstance(content, list) else ()
    return [slot for key in keys for slot in [(content, key), *slots_in(content[key])]]


def disturbed(content, generator):
    """A number usually stays a number, so that the change gets past the schema."""
    content = copy.deepcopy(content)
    for _ in range(generator.choice([1, 1, 2, 3])):
        if not (slots := slots_in(content)):
            break
        numbers = [(holder, key) for holder, key in slots if type(holder[key]) in (int, float)]
        chance = generator.random()
        holder, key = generator.choice(numbers if numbers and chance < 0.7 else slots)
        other, other_key = generator.choice(slots)
        if chance < 0.7:
            holder[key] = generator.choice(ODD_NUMBERS if chance < 0.62 else ODD_FORMULAS)
        elif chance < 0.8:
            del holder[key]
        elif chance < 0.85 and isinstance(holder, dict):
            holder[str(other_key)] = holder.pop(key)
        else:
            holder[key] = copy.deepcopy(generator.choice([other[other_key], other_key, generator.choice(ODD_VALUES)]))
    return content


@cache
def table():
    noise = np.random.default_rng(1).random((5, 120))
    columns = dict(zip(HEADINGS, noise[:4] * [[100], [1], [900], [1.2]], strict=True))
    return as_csv(**columns, p_risk=noise[4]).encode()


def odd_import(generator):
    if generator.random() < 0.4:
        chosen = {key: generator.choice(PLACES[key]) for key in generator.sample(list(PLACES), generator.randint(1, 2))}
        data = generator.choice(samples(generator.choice(["xls", "xlsb", "ods", "rds", "rda", "dta"])))
        return data, json.dumps(chosen)
    chosen = generator.choice([{"per": 10, "cost_scale": 1_000}, {"per": 1}, *descriptions("p_risk")])
    scales = generator.choice([{}, {}, {generator.choice(["per", "cost_scale"]): generator.choice(ODD_NUMBERS)}])
    chosen = chosen | scales if scales else disturbed(chosen, generator)
    return table(), json.dumps({"population": {"eligible": 1_000}} | chosen)


@cache
def models():
    paths = [*sorted((REFERENCE / "structures").glob("*.yaml")), *sorted((ROOT / "data" / "starters").glob("*.yaml"))]
    return [case_content(from_text(path.read_bytes())) for path in paths]


def odd_case(generator):
    content = copy.deepcopy(generator.choice(models()))
    content.setdefault("parameters", {})["chance"] = {"value": 0.3, "distribution": "beta", "se": 0.1}
    comparator, *rivals = content["strategies"]
    content["costs"]["health_system"]["once"] = {comparator: 0} | dict.fromkeys(rivals, "900 * chance * fee")
    content["parameters"]["fee"] = {"value": 2, "role": generator.choice(["price", "constant"])}
    content.setdefault("population", {"eligible": 1_000})
    additions = [*descriptions("chance"), {"scenarios": {"Dear": {"set": {"fee": 3}}, "Low": {"set": {"chance": 0.1}}}}]
    if "time" in content:
        content["time"]["cycles"] = min(content["time"]["cycles"], 24)
        first, last = content["states"][0], content["states"][-1]
        life = {"life": {"life_table": "nz_2017_2019", "sex": "female"}}
        additions += [
            {"counts": {"Deaths": {"events": [{"to": last, "value": 1}]}, "Years": {"states": {first: 1}}}},
            {"scenarios": {"Short": {"cycles": 4}, "Flat": {"discount": {"costs": 0.01, "effects": 0.01}}}},
            {"discount": {"costs": 0.03, "effects": 0.03, "at": "cycle_start"}},
            {"tables": content.get("tables", {}) | life, "counts": {"Risks": {"states": {first: "lookup(life, 70)"}}}},
            {"effects": {"states": {first: "where(state_years < 1, 0.5, 1 / state_cycle)"}}},
        ]
    if fits := [name for name, curve in content.get("curves", {}).items() if "family" in curve]:
        family = generator.choice(list(FAMILIES))
        curves = [
            {"family": family, "cure": 0.1} | dict.fromkeys(FAMILIES[family], 0.8),
            {"family": family} | {key: generator.choice(ODD_NUMBERS) for key in FAMILIES[family]},
            {"family": "points", "times": [1, 2, 50], "survival": [0.8, 0.5, 0.1]},
        ]
        name = generator.choice(fits)
        additions += [{"curves": content["curves"] | {name: each}, "crossing": "cap"} for each in curves * 3]
    keys = ["curves", "partition", "tree", "cohorts", "rates", "transitions", "parameters", "time", "effects", "costs"]
    own = [{key: content[key]} for key in keys if content.get(key)]
    part = generator.choice(generator.choice([additions, own]))
    return json.dumps(content | generator.choice(additions) | disturbed(part, generator))


def read_through(outcomes):
    findings = vopbrief.analyse(outcomes)
    content = vopbrief.results(findings)
    # results() writes a number that is not finite as None.
    assert all(holder[key] is not None for holder, key in slots_in(content["mean"])), content["mean"]
    page = first_page(Wording(findings), "")
    assert not NOT_FINITE.search(repr(page.paper)), page.paper


def use_file(data, choices="{}"):
    read_through(Evidence({"draws": File("psa", data)}, read_choices(choices.encode(), "choices.yaml")).open([]))


def use_case(text):
    read_through(vopbrief.simulate(from_text(text), 120))


def fuzz(count, make, use):
    ends = Counter()

    @settings(max_examples=count * FUZZ_ROUNDS)
    @given(st.randoms(use_true_random=True))
    def attempt(generator):
        note(repr(made := make(generator))[:3_000])
        try:
            with limits.dashboard_limits():
                use(made)
            ends["result"] += 1
        except vopbrief.InputError as error:
            ends["refusal"] += bool(str(error))

    attempt()
    # Both ends must be reached, or the inputs are not exercising the reader.
    assert ends["result"], ends
    assert ends["refusal"], ends


@pytest.mark.parametrize("suffix", ["xls", "xlsb", "ods", "rds", "rda", "dta"])
def test_damaged_files(suffix):
    fuzz(25, lambda generator: damaged_file(suffix, generator), use_file)


def test_odd_import_choices():
    fuzz(40, odd_import, lambda made: use_file(*made))


def test_odd_model_structures():
    fuzz(40, odd_case, use_case)


@pytest.mark.parametrize(
    ("name", "words"),
    [("xls_loop.xls", "damaged"), ("rds_unbound.rds", "damaged"), ("rds_repeated_text.rds", "Too large")],
)
def test_small_files_that_would_hang_a_library_or_fill_the_memory(name, words):
    with limits.dashboard_limits():
        assert words in import_error((SAVED / "damaged" / name).read_bytes())


def stata_with_one_long_text():
    file, frame = io.BytesIO(), pd.DataFrame(ROWS * 400, columns=HEADINGS).assign(note="x" * 5_000)
    frame.to_stata(file, version=118, convert_strl=["note"])
    return file.getvalue()


def r_strings(count):
    return b"X\n" + struct.pack(">5i", 2, 0x40000, 0x20300, 16, count) + b"\0\x04\0\x09\0\0\0\x01a" * count


@pytest.mark.parametrize(
    ("limit", "most", "make"),
    [
        ("UNPACKED_MB", 1, stata_with_one_long_text),
        ("ROWS", 2, lambda: stata(118)),
        ("ROWS", 100, lambda: r_strings(300)),
        ("CELLS", 3, lambda: samples("xlsb")[0]),
    ],
)
def test_size_is_measured_before_a_file_is_expanded(limit, most, make, monkeypatch):
    monkeypatch.setenv(f"VOPBRIEF_MAX_{limit}", str(most))
    assert "Too large" in import_error(make())
