"""Writing a result folder so that a failure leaves the earlier results whole, and no one else's file is touched."""

import json
import os
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import Any

from vopbrief.errors import InputError, Problem, refusal
from vopbrief.result_folder.contents import MANIFEST, Files, sha256

# New files wait in `new`, and replaced ones in `old`. The journal exists only while the two are being swapped.
WORKING = ".vopbrief-writing"
_JOURNAL = "journal.json"


def read_manifest(folder: Path) -> dict[str, Any] | None:
    """The folder's manifest, if it is one of ours and names nothing outside the folder."""
    with suppress(OSError, ValueError, RecursionError):
        manifest = json.loads((folder / MANIFEST).read_bytes())
        if (
            isinstance(manifest, dict)
            and manifest.get("tool") == "vopbrief"
            and isinstance(manifest.get("files"), dict)
        ):
            return manifest if all(_inside(folder, path) for path in manifest["files"]) else None
    return None


def _inside(folder: Path, path: str) -> bool:
    parts = PurePosixPath(path).parts
    return (
        bool(parts)
        and ".." not in parts
        and (folder / path).resolve() == folder.resolve().joinpath(*parts)
        and not Path(path).anchor
    )


def write_folder(folder: Path, files: Files) -> None:
    """Replace any earlier results in it, all or nothing."""
    try:
        if folder.exists() and not folder.is_dir():
            raise refusal(str(folder), "This is a file, not a folder.", "Choose another output folder.")
        recover(folder)
        ours = _our_files(folder)
        _require_room(folder, files.keys() - ours)
        working = folder / WORKING
        try:
            for path, data in files.items():
                _write(working / "new" / path, data)
            _write(working / "journal.tmp", json.dumps(list(files)).encode())
            (working / "journal.tmp").replace(working / _JOURNAL)
            # The old manifest leaves first and the new one arrives last, so a half-swapped folder never looks whole.
            for path in sorted(ours, key=lambda path: path != MANIFEST):
                _move(folder / path, working / "old" / path)
            for path in sorted(files, key=lambda path: path == MANIFEST):
                _move(working / "new" / path, folder / path)
            (working / _JOURNAL).unlink()
        finally:
            recover(folder)
        for parent in sorted({parent for path in ours for parent in Path(path).parents[:-1]}, reverse=True):
            with suppress(OSError):
                (folder / parent).rmdir()
    except OSError as error:
        raise refusal(
            str(folder), f"The results could not be written: {error.strerror}.", "Any earlier results are unchanged."
        ) from error


def recover(folder: Path) -> None:
    """Undo a swap that did not finish, even one cut short by a power failure, and clear away our working files."""
    working = folder / WORKING
    if working.is_symlink() or not working.is_dir():
        return
    if (working / _JOURNAL).exists():
        for path in json.loads((working / _JOURNAL).read_bytes()):
            if _inside(folder, path) and not (working / "new" / path).exists() and (folder / path).exists():
                _move(folder / path, working / "new" / path)
        (working / _JOURNAL).replace(working / "restoring")
    if (working / "restoring").exists():
        for old in [path for path in (working / "old").rglob("*") if path.is_file()]:
            _move(old, folder / old.relative_to(working / "old"))
    shutil.rmtree(working)


def _our_files(folder: Path) -> set[str]:
    """What an earlier run wrote and nobody has changed since."""
    if (manifest := read_manifest(folder)) is None:
        return set()
    present = {path: digest for path, digest in manifest["files"].items() if (folder / path).is_file()}
    return {MANIFEST} | {path for path, digest in present.items() if sha256((folder / path).read_bytes()) == digest}


def _require_room(folder: Path, paths: Iterable[str]) -> None:
    in_the_way = {path for path in paths if os.path.lexists(folder / path)}
    parents = {parent for path in paths for parent in Path(path).parents[:-1]} | {Path(WORKING)}
    in_the_way |= {str(parent) for parent in parents if (folder / parent).is_symlink() or (folder / parent).is_file()}
    if in_the_way:
        cause = "This is in the way, and vopbrief did not write it, or it has been changed since. Nothing was written."
        raise InputError(
            *(Problem(str(folder / path), cause, "Move it, or choose another folder.") for path in sorted(in_the_way))
        )


def _write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    source.replace(target)
