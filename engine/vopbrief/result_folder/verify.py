"""Check a result folder: that its files are the ones written, and that its input gives its numbers again."""

import json
import math
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from vopbrief.analysis.findings import Findings, analyse
from vopbrief.case.checks.validation import validate
from vopbrief.case.schema.context import Judgments
from vopbrief.errors import InputError, refusal
from vopbrief.evidence.choices import Choices, read_choices
from vopbrief.evidence.sources import Evidence, File
from vopbrief.export.results import FORMAT, plain, results
from vopbrief.model.interface import Progress
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.settings import Settings
from vopbrief.model.simulation import run_simulation
from vopbrief.result_folder.contents import MANIFEST, RESULTS, sha256
from vopbrief.result_folder.writing import read_manifest, recover

# Loose enough for another machine's rounding, and far tighter than any figure that is shown.
_RELATIVE, _ABSOLUTE = 1e-6, 1e-9
# Regression estimates depend on the machine's linear algebra a little more.
_RELATIVE_FOR_EVPPI = 1e-3
_FOUND_BY_RUNNING_AGAIN = ("levers", "untested", "action", "price_under", "account_for_groups")
_NOT_NUMBERS = ("manifest", "notices", "edits")


def verify(folder: Path, progress: Progress | None = None) -> list[str]:
    """Every discrepancy, in words. An empty list means that the folder is sound."""
    recover(folder)
    manifest = read_manifest(folder)
    if manifest is None:
        raise refusal(
            str(folder),
            f"There is no readable {MANIFEST} from vopbrief here.",
            "Give a folder that `vopbrief run` wrote.",
        )
    if manifest.get("format") != FORMAT:
        raise refusal(str(folder), "A newer version of vopbrief wrote this folder.", "Upgrade to verify it.")
    faults = []
    for path, digest in manifest["files"].items():
        if not (folder / path).is_file():
            faults.append(f"{path} is missing.")
        elif sha256((folder / path).read_bytes()) != digest:
            faults.append(f"{path} has changed since it was written.")
    try:
        if "cases" in manifest:
            listed = [
                name
                for name in manifest["cases"]
                if f"{name}/{MANIFEST}" in manifest["files"] and (folder / name).resolve() != folder.resolve()
            ]
            return faults or [f"{name}: {fault}" for name in listed for fault in verify(folder / name, progress)]
        return faults + list(_run_again(folder, manifest, progress))
    except InputError as error:
        return [*faults, f"The run cannot be repeated: {error}"]
    except (KeyError, TypeError, AttributeError, ValueError, OSError):
        return [*faults, f"The run cannot be repeated: {MANIFEST}, {RESULTS} or the input is missing or damaged."]


def unlisted(folder: Path) -> list[str]:
    """Files that the manifest does not vouch for. Users may keep their own there, so these are no fault."""
    manifest = read_manifest(folder)
    listed = {MANIFEST, *manifest["files"]} if manifest else {MANIFEST}
    present = (path.relative_to(folder).as_posix() for path in folder.rglob("*") if not path.is_dir())
    return sorted(path for path in present if path not in listed)


def _run_again(folder: Path, manifest: dict[str, Any], progress: Progress | None) -> Iterator[str]:
    listed = {path: folder / path for path in manifest["files"]}
    files = {role: File(path, listed[path].read_bytes()) for role, path in manifest["inputs"].items()}
    saved = files.pop("choices", None)
    opened = Evidence(files, read_choices(saved.data, saved.name) if saved else Choices()).open([])
    if opened.digest != manifest["input_digest"]:
        yield "The input is not the one that gave these results: its digest differs."
        return
    if not isinstance(opened, Outcomes):
        outcomes = run_simulation(opened, validate(Settings, manifest["settings"]), progress)
    else:
        outcomes = opened
    findings = analyse(outcomes, validate(Judgments, manifest["judgments"]))
    again, stored = results(findings), json.loads(listed[RESULTS].read_bytes())
    _follow_the_stored_ranking(stored.get("sensitivity") or {}, again["sensitivity"] or {}, findings)
    for key, value in stored["manifest"].items():
        if manifest.get(key) != value:
            yield f"{MANIFEST} and {RESULTS} disagree about {key}."
    numbers = {key: value for key, value in stored.items() if key not in _NOT_NUMBERS}
    if numbers.get("advice", {}).get("untested"):
        # The host's limit on work cut the search short, and the limit here may be another.
        numbers["advice"] = {
            key: value for key, value in numbers["advice"].items() if key not in _FOUND_BY_RUNNING_AGAIN
        }
    elif "advice" in numbers:
        # Later releases search for more, so a run that once had room for everything may not have it now.
        numbers["advice"].pop("untested", None)
    yield from islice(differences(numbers, again), 10)


def _follow_the_stored_ranking(stored: dict[str, Any], again: dict[str, Any], findings: Findings) -> None:
    """Two inputs that matter equally, as the shares of a pair do, are ranked by rounding, which varies by machine."""
    for perspective in stored.keys() & again.keys():
        old, new = stored[perspective], again[perspective]
        places = {row["parameter"]: place for place, row in enumerate(old["one_way"])}
        new["one_way"].sort(key=lambda row: places.get(row["parameter"], len(places)))
        if old["two_way"] and new["two_way"] and (pair := old["two_way"]["parameters"]) != new["two_way"]["parameters"]:
            grid = findings.two_way(pair[0], pair[1], perspective).to_dict("list")
            new["two_way"] = plain({"parameters": pair, **grid})


def differences(stored: Any, again: Any, place: str = RESULTS) -> Iterator[str]:
    """Keys that only `again` has are a later version's additions, and are no fault."""
    if isinstance(stored, dict) and isinstance(again, dict):
        for key, value in stored.items():
            yield from differences(value, again.get(key, "nothing"), f"{place} > {key}")
    elif isinstance(stored, list) and isinstance(again, list) and len(stored) == len(again):
        for index, (old, new) in enumerate(zip(stored, again, strict=True)):
            yield from differences(old, new, f"{place} > {index}")
    elif stored != again:
        tolerance = _RELATIVE_FOR_EVPPI if "evppi" in place or "> studies >" in place else _RELATIVE
        are_floats = isinstance(stored, float) and isinstance(again, float)
        if not (are_floats and math.isclose(stored, again, rel_tol=tolerance, abs_tol=_ABSOLUTE)):
            yield f"{place} is {str(stored)[:60]}, but a new run gives {str(again)[:60]}."
