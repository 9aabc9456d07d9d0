"""The commands that give a user something to start from."""

import os
from pathlib import Path

from vopbrief import resources
from vopbrief.case.loading import BUNDLED, load_case
from vopbrief.case.schema.case import json_schema
from vopbrief.errors import refusal
from vopbrief.export.results import to_json


def list_cases() -> None:
    for name in BUNDLED:
        case = load_case(name)
        print(f"{name:30}{case.evidence:11}{case.currency}  {case.title}")


def print_schema() -> None:
    print(to_json(json_schema()), end="")


def write_starter(folder: Path, kind: str) -> None:
    files = {
        "case.yaml": (resources.STARTERS / f"{kind}.yaml").read_bytes(),
        "case.schema.json": to_json(json_schema()).encode(),
    }
    for name in files:
        if os.path.lexists(folder / name):
            raise refusal(str(folder / name), "This already exists, and was left alone.", "Choose another folder.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, data in files.items():
            (folder / name).write_bytes(data)
    except OSError as error:
        raise refusal(str(folder), f"The starter case could not be written: {error.strerror}.") from error
    print(f"Wrote {folder / 'case.yaml'}. Edit it, then: vopbrief run {folder / 'case.yaml'} --output-dir results")
