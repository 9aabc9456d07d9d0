"""Whatever comes in, each reader gives a result or our own error. Seeded; FUZZ_ROUNDS lengthens it."""

import io
import json
import random
import zipfile
from collections import Counter

import pytest

import vopbrief
from tests.evidence.test_importing import LONG, SHARES, TWO_VIEWS
from tests.evidence.test_reading import SAVED
from tests.helpers import FUZZ_ROUNDS, ROOT, base_case, bundled, from_text, imported, page_one, totals
from vopbrief import limits
from vopbrief.case.loading import case_content
from vopbrief.export import draws_file

pytestmark = pytest.mark.slow

TOKENS = [
    "x",
    "y",
    "t",
    "cycle",
    "years",
    "rest",
    "0",
    "1",
    "2.5",
    "1e308",
    "1e-320",
    "3%",
    "+",
    "-",
    "*",
    "/",
    "**",
    "(",
    ")",
    ",",
    "<",
    "==",
    "exp(",
    "log(",
    "sqrt(",
    "min(",
    "where(",
    "lookup(t,",
    "lookup(",
    "rate_to_prob(",
    "annual_to_cycle(",
    ".",
    "'",
    "[",
    "é",
    "²",
    "٣",
    "_",
    "^",
]
SPLICES = [
    *(bytes([each]) for each in b"\0\t\n\r \"#&'(*,-.0:;<?[]{|}\xa0\xff"),
    b"1e999",
    b"-1",
    b"~",
    b"&a ",
    b"*a",
    b"<<: ",
    b"rest",
    b"Mean",
    b"---\n",
    b"cost",
    b"\xef\xbb\xbf",
]
ODD_VALUES = [
    None,
    True,
    "",
    "rest",
    "cycle",
    "1/0",
    "x y",
    -1,
    0,
    1,
    0.5,
    1e-300,
    1e29,
    1e300,
    [],
    [[]],
    [0, 1],
    {},
    {"value": 1},
    {"": ""},
    "Dead",
    "\0",
]
CASES = [
    (ROOT / "data" / name).read_bytes()
    for name in (
        "starters/markov.yaml",
        "starters/survival.yaml",
        "starters/tree.yaml",
        "cases/hiv_therapy.yaml",
        "cases/england_screening.yaml",
    )
]


def mutated(data, generator):
    for _ in range(generator.choice([1, 1, 2, 5])):
        at, other = generator.randrange(len(data) + 1), generator.randrange(len(data) + 1)
        insert = generator.choice([b"", generator.choice(SPLICES), data[other : other + generator.randrange(30)]])
        data = data[:at] + insert + data[at + generator.choice([0, 1, len(insert), 8]) :]
    return data


def restructured(content, generator):
    slots = [(content, key) for key in content]
    for holder, key in slots:
        inner = holder[key]
        slots += [
            (inner, each)
            for each in (inner if isinstance(inner, dict) else range(len(inner)) if isinstance(inner, list) else ())
        ]
    for holder, key in generator.sample(slots, generator.choice([1, 1, 3])):
        if isinstance(holder, dict) and generator.random() < 0.3:
            holder[key + generator.choice(["s", "_", " x"])] = holder.pop(key)
        else:
            other, other_key = generator.choice(slots)
            borrowed = other.get(other_key) if isinstance(other, dict) else other[other_key]
            holder[key] = json.loads(json.dumps(generator.choice([borrowed, *ODD_VALUES])))
    return json.dumps(content)


def read_through(outcomes):
    return page_one(vopbrief.analyse(outcomes))


def fuzz(count, make, use):
    ends = Counter()
    for seed in range(count * FUZZ_ROUNDS):
        given = make(random.Random(seed))
        try:
            with limits.dashboard_limits():
                use(given)
            ends["result"] += 1
        except vopbrief.InputError as error:
            ends["refusal"] += bool(str(error))
        except BaseException as error:
            pytest.fail(f"seed {seed}: {error!r} from {given[:3_000]!r}")
    # Both ends must be reached, or the inputs are not exercising the reader.
    assert min(ends["result"], ends["refusal"]) > count / 100, ends


def test_formulas():
    def use(formula):
        base_case(totals([formula], [0], parameters={"x": 2, "y": -1}, tables={"t": {"from": [0], "values": [1]}}))

    fuzz(1_500, lambda generator: " ".join(generator.choices(TOKENS, k=generator.randint(1, 6))), use)


def test_case_files_with_damaged_text():
    fuzz(
        400,
        lambda generator: mutated(generator.choice(CASES), generator),
        lambda data: read_through(vopbrief.simulate(from_text(data), 5)),
    )


def test_case_files_with_damaged_structure():
    cases = [from_text(data) for data in CASES]
    fuzz(
        500,
        lambda generator: restructured(case_content(generator.choice(cases)), generator),
        lambda text: read_through(vopbrief.simulate(from_text(text), 5)),
    )


@pytest.mark.parametrize(
    ("samples", "choices"),
    [
        ([*SAVED.values(), draws_file.as_parquet(draws_file.draws_table(bundled("england_screening", draws=3)))], {}),
        ([LONG], SHARES),
        ([TWO_VIEWS], {"costs": {"societal": "total"}}),
    ],
    ids=["wide", "long", "perspectives"],
)
def test_tables(samples, choices):
    samples = [each.encode() if isinstance(each, str) else each for each in samples]
    fuzz(
        300,
        lambda generator: mutated(generator.choice(samples), generator),
        lambda data: read_through(imported(data, **choices)),
    )


def test_workbooks_with_damaged_insides():
    def damaged(generator):
        file = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(SAVED["numbers stored as text"])) as old, zipfile.ZipFile(file, "w") as new:
            victim = generator.choice([name for name in old.namelist() if name.startswith("xl/")])
            for name in old.namelist():
                new.writestr(name, mutated(old.read(name), generator) if name == victim else old.read(name))
        return file.getvalue()

    fuzz(200, damaged, lambda data: read_through(imported(data)))
