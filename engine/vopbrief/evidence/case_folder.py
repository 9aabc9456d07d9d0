"""A host's folder of cases: case files, and draws or workbooks with NAME.choices.yaml beside them."""

import io
import os
import zipfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from vopbrief.case.checks.validation import validate
from vopbrief.decoding import read_file
from vopbrief.errors import InputError, Problem, refusal
from vopbrief.evidence.choices import Choices, read_choices
from vopbrief.evidence.sources import CASE_SUFFIXES, TABLE_SUFFIXES, USABLE_TOGETHER, Evidence, File, known_suffix

# What a link calls a visitor's own evidence.
OWN = "own"
_PARTS = ("choices", "costs", "effects", "inputs")


@dataclass(frozen=True)
class Entry:
    """One case's files, each with its role. `stamp` changes whenever they do."""

    name: str
    folder: Path
    files: tuple[tuple[str, Path], ...]
    stamp: tuple[object, ...]

    @property
    def source(self) -> str:
        return ", ".join(path.name for _, path in self.files)

    def evidence(self) -> Evidence:
        roles = [role for role, _ in self.files]
        if self.name == OWN or "," in self.name:
            raise refusal("", f"A link cannot name a case that is called {OWN}, or has a comma.", "Rename it.")
        if len(set(roles)) < len(roles) or {"case", "draws"} <= set(roles):
            raise refusal("", "These files would be one case, since they have one name.", "Rename or remove one.")
        if set(roles) - {"choices"} not in USABLE_TOGETHER or {"case", "choices"} <= set(roles):
            raise refusal("", "The draws or the workbook that this goes with are missing.", "Give them the same name.")
        if any(not path.resolve().is_relative_to(self.folder.resolve()) for _, path in self.files):
            raise refusal("", "This links to a file outside the folder.", "Copy the file in.")
        files = {role: File(path.name, read_file(path)) for role, path in self.files}
        if "case" in files:
            return Evidence(files)
        own = files.pop("choices", None)
        given = read_choices(own.data, own.name).given() if own else {}
        evidence = Evidence(files, validate(Choices, given))
        if evidence.describes_itself:
            return evidence
        title = self.name.replace("_", " ").replace("-", " ").strip() or self.name
        return evidence.choosing(validate(Choices, {"title": title[0].upper() + title[1:]} | given))

    def fault(self, error: InputError) -> list[Problem]:
        """Each under the name of its file."""
        return [Problem("", f"{error.source or self.source}: {problem}") for problem in error.problems]


def entries(folder: Path) -> dict[str, Entry]:
    """By name. Hidden files, Excel's lock files, inner folders and files of other kinds are passed over."""
    try:
        paths = sorted(folder.iterdir(), key=lambda path: path.name.casefold())
    except OSError as error:
        raise refusal(os.fspath(folder), f"The folder of cases cannot be read: {error.strerror}.") from None
    by_name = defaultdict(list)
    for path in paths:
        suffix, (name, _, part) = path.suffix.lower(), path.stem.rpartition(".")
        if path.name.startswith((".", "~$")) or part == "schema" or path.is_dir():
            continue
        if part in _PARTS and name and suffix in (CASE_SUFFIXES if part == "choices" else TABLE_SUFFIXES):
            by_name[name].append((part, path))
        elif suffix in (*CASE_SUFFIXES, *TABLE_SUFFIXES):
            by_name[path.stem].append(("case" if suffix in CASE_SUFFIXES else "draws", path))
    return {
        name: Entry(name, folder, tuple(files), tuple(_stamp(path) for _, path in files))
        for name, files in by_name.items()
        if len(files) > 1 or files[0][1].suffix.lower() != ".txt"  # Alone, it is a note.
    }


def _stamp(path: Path) -> object:
    try:
        status = path.stat()
    except OSError:  # Reading it will say why.
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def as_zip(evidence: Evidence, name: str) -> bytes:
    """Ready to unpack into such a folder."""
    members = {}
    for role, file in evidence.files.items():
        part = f".{role}" if role in _PARTS else ""
        members[f"{name}{part}{known_suffix(file.name, role)}"] = file.data
    if "case" not in evidence.files:
        members[f"{name}.choices.yaml"] = evidence.choices.text().encode()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for member, data in members.items():
            archive.writestr(member, data)
    return packed.getvalue()
