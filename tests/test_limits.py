"""Oversized input is refused plainly, in a process whose memory and processor time are capped."""

import io
import json
import os
import zipfile

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter

import vopbrief
from tests.helpers import build, command, normal
from vopbrief import limits
from vopbrief.case.loading import case_content
from vopbrief.export.draws_file import as_arrow

pytestmark = pytest.mark.slow

resource = pytest.importorskip("resource", reason="caps on a process need a Unix")
DASHBOARD = {f"VOPBRIEF_MAX_{name.upper()}": str(limit.dashboard) for name, limit in limits.LIMITS.items()}


def case(**keys):
    return json.dumps(case_content(build()) | keys).encode()


def names(count):
    return [f"n{index}" for index in range(count)]


def parquet(table):
    file = io.BytesIO()
    pq.write_table(table, file, compression="zstd", store_schema=False)
    return file.getvalue()


def far_cell():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, 1)
        sheet.write(900_000, 1_500, 1)
    return file.getvalue()


def zip_bomb():
    file = io.BytesIO()
    with (
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/workbook.xml", "w") as member,
    ):
        for _ in range(310):
            member.write(bytes(10**6))
    return file.getvalue()


def heavy():
    states = names(100)
    rows = {state: dict.fromkeys(states[:40], "x / 100") | {states[-1]: "rest"} for state in states}
    return case(
        states=states,
        start={"n0": 1},
        effects={},
        transitions=rows,
        time={"cycles": 6_000},
        parameters={"x": normal(1, 0.1)},
    )


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}, *a{n - 1}]\n" for n in range(1, 40))
OVERSIZED = {
    "file_mb": ("csv", lambda: bytes(101 * 10**6)),
    "case_kb": ("yaml", lambda: b"#" * 1_100_000),
    "yaml_depth": ("yaml", lambda: b"a: " + b"[" * 300_000),
    "yaml_values": ("yaml", LAUGHS.encode),
    "yaml_aliases": ("yaml", lambda: b"a: &a 1\nb: [" + b"*a, " * 600 + b"]"),
    "formula_length": ("yaml", lambda: case(parameters={"x": "1+" * 20_000 + "1"})),
    "formula_depth": ("yaml", lambda: case(parameters={"x": "-" * 500 + "1"})),
    "states": ("yaml", lambda: case(states=names(5_000))),
    "strategies": ("yaml", lambda: case(strategies=names(5_000))),
    "cycles": ("yaml", lambda: case(time={"cycles": 10**9})),
    "nodes": ("yaml", lambda: case(tree={name: {f"{name}x": 1} for name in names(2_000)})),
    "cohorts": ("yaml", lambda: case(cohorts={name: {} for name in names(2_000)})),
    "clock_slots": ("yaml", lambda: case(time={"cycles": 6_000}, effects={"states": {"Well": "1 / state_cycle"}})),
    "cycles of a scenario": ("yaml", lambda: case(scenarios={"Long": {"cycles": 10**9}})),
    "work": ("yaml", heavy),
    "rows": ("csv", lambda: b"cost_A,effect_A\n" + b"1,1\n" * 1_000_001),
    "columns": ("csv", lambda: b"a," * 3_000 + b"\n" + b"1," * 3_000),
    "cells": ("xlsx", far_cell),
    "unpacked_mb workbook": ("xlsx", zip_bomb),
    "rows in Parquet": ("parquet", lambda: parquet(pa.table({"a": np.zeros(5 * 10**6)}))),
    "unpacked_mb Parquet": (
        "parquet",
        lambda: parquet(pa.table({"a": pa.DictionaryArray.from_arrays(np.zeros(10**5, "int32"), ["x" * 10**5])})),
    ),
    "unpacked_mb Arrow": ("arrow", lambda: as_arrow(pa.table({"a": ["x" * 10**6] * 310}))),
}


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (1_500 * 10**6,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


def refusal_of(*arguments):
    threads = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}
    done = command("run", *arguments, "--json", env=os.environ | DASHBOARD | threads, preexec_fn=capped)
    assert done.returncode == 2, done.stderr[-500:]
    assert "Too large" in done.stderr, done.stderr[-500:]
    assert "Traceback" not in done.stderr, done.stderr[-500:]
    return done.stderr


@pytest.mark.parametrize("kind", OVERSIZED)
def test_oversized_files_are_refused(kind, tmp_path):
    suffix, make = OVERSIZED[kind]
    path = tmp_path / f"input.{suffix}"
    path.write_bytes(make())
    assert f"VOPBRIEF_MAX_{kind.split()[0].upper()}" in refusal_of(path)


def test_too_many_draws_are_refused():
    assert "VOPBRIEF_MAX_DRAWS" in refusal_of("sick_sicker", "--draws", 10**12)


def test_the_dashboards_limits_are_lower_and_a_host_can_set_them(monkeypatch):
    assert all(limit.dashboard < limit.command_line for limit in limits.LIMITS.values())
    with limits.dashboard_limits(), pytest.raises(vopbrief.InputError, match="command line"):
        vopbrief.simulate(build(), 300_000)
    assert vopbrief.simulate(build(), 300_000).draws == 300_000
    monkeypatch.setenv("VOPBRIEF_MAX_DRAWS", "10")
    with pytest.raises(vopbrief.InputError, match="limit is 10"):
        vopbrief.simulate(build(), 11)
