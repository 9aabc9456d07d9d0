"""What is needed to trace a result back to its inputs and run it again."""

import json
import platform
import subprocess
from contextlib import suppress
from functools import cache
from importlib import metadata
from typing import Any

from vopbrief import resources
from vopbrief.case.schema.context import Judgments
from vopbrief.model.outcomes import Outcomes
from vopbrief.version import VERSION

_LIBRARIES = ("numpy", "scipy", "pandas", "pydantic", "pyarrow", "altair", "vl-convert-python", "weasyprint")


def manifest(outcomes: Outcomes, judgments: Judgments, defaulted: tuple[str, ...]) -> dict[str, Any]:
    """The input's digest, the settings, the judgments and the versions behind a result."""
    settings = outcomes.model.settings if outcomes.model else None
    return {
        "version": VERSION,
        "source_revision": source_revision(),
        "input_digest": outcomes.digest,
        "seed": settings.seed if settings else None,
        "draws": outcomes.draws,
        "settings": _settings_used(outcomes),
        "judgments": outcomes.context.judgments_in_play(judgments),
        "judgments_left_at_default": list(defaulted),
        "libraries": dict(_library_versions()),
    }


def _settings_used(outcomes: Outcomes) -> dict[str, Any] | None:
    """The friction period and the parameters are listed only where they are not the case's own."""
    if outcomes.model is None:
        return None
    settings = outcomes.model.settings.model_dump()
    if settings["friction_days"] == getattr(outcomes.context, "friction_days", None):
        del settings["friction_days"]
    if not settings["set"]:
        del settings["set"]
    return settings


@cache
def _library_versions() -> dict[str, str | None]:
    return {"python": platform.python_version()} | {name: _version(name) for name in _LIBRARIES}


def _version(library: str) -> str | None:
    with suppress(metadata.PackageNotFoundError):
        return metadata.version(library)
    return None


@cache
def source_revision() -> str | None:
    """The commit of a checkout, marked if it has changes, or the commit that pip installed from."""
    if (resources.ROOT / ".git").exists():
        with suppress(OSError, subprocess.SubprocessError):
            command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
            return subprocess.run(
                command, cwd=resources.ROOT, capture_output=True, text=True, check=True
            ).stdout.strip()
    with suppress(metadata.PackageNotFoundError):
        origin = json.loads(metadata.distribution("vopbrief").read_text("direct_url.json") or "{}")
        return origin.get("vcs_info", {}).get("commit_id")
    return None
