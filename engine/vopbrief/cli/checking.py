"""`vopbrief check`."""

import os
from pathlib import Path

from vopbrief import limits
from vopbrief.case.checks.model_doubts import competing_exits
from vopbrief.case.loading import BUNDLED
from vopbrief.case.schema.case import Case
from vopbrief.cli.inputs import changes, evidence_from, opened_aloud, require_no_settings
from vopbrief.cli.options import Options
from vopbrief.cli.terminal import progress_display, tell_user
from vopbrief.errors import InputError, Problem, refusal
from vopbrief.evidence import case_folder
from vopbrief.evidence.report import account
from vopbrief.evidence.sources import Evidence, load_choices
from vopbrief.model.outcomes import Outcomes, require_model
from vopbrief.model.runnable import Content, context_of
from vopbrief.model.simulation import simulate
from vopbrief.words.paper.writing import improvements
from vopbrief.words.topics.caveats import simulation_caveats

_TRIAL_DRAWS = 1_000


def check(options: Options, case: str | None, save_choices: Path | None) -> None:
    if case and case not in BUNDLED and Path(case).is_dir():
        if save_choices or options.choices:
            raise refusal(case, "In a folder, each file's choices are in NAME.choices.yaml.", "Check one file.")
        return _check_folder(options, Path(case))
    for name, evidence in evidence_from(options, [case] if case else []).items():
        if save_choices:
            _save_choices(evidence, save_choices)
        _suggest_words(_check(options, name, evidence))
    return None


def _check_folder(options: Options, folder: Path) -> None:
    """As the dashboard would load it, under its lower limits."""
    if not (found := case_folder.entries(folder)):
        raise refusal(str(folder), "It holds no case file, table of draws or workbook.")
    problems, broken = list[Problem](), 0
    for name, entry in found.items():
        print(f"\n{entry.source}", flush=True)
        try:
            with limits.dashboard_limits():
                _check(options, name, entry.evidence())
        except InputError as error:
            problems, broken = problems + entry.fault(error), broken + 1
    if packed := [path.name for path in sorted(folder.iterdir()) if path.suffix == ".zip" or path.is_dir()]:
        print(f"\nNot looked into: {', '.join(packed)}. A case's files must lie in the folder itself.")
    print(f"\n{len(found) - broken} of {len(found)} can be shown.")
    if problems:
        raise InputError(*problems)


def _save_choices(evidence: Evidence, path: Path) -> None:
    if (proposal := evidence.model_proposal or evidence.proposal) is None:
        raise refusal("--save-choices", "This file needs no import choices.", "Leave it out.")
    if os.path.lexists(path):
        try:
            load_choices(path)
        except InputError:
            raise refusal(str(path), "This is not a file of import choices, and was left alone.") from None
    problems: list[Problem] = []
    try:
        evidence.open([])
    except InputError as error:
        problems = [*error.problems]
    try:
        path.write_text(proposal.text(problems), encoding="utf-8")
    except OSError as error:
        raise refusal(str(path), f"The choices could not be written: {error.strerror}.") from error
    tell_user(f"Wrote {path}. Edit it if need be, and give it with --choices.")


def _check(options: Options, case: str, evidence: Evidence) -> Content:
    opened, notices = opened_aloud(evidence)
    if not isinstance(opened, Outcomes):
        with progress_display() as progress, evidence.locating():
            outcomes = simulate(opened, _TRIAL_DRAWS, uncertainty="parameters", progress=progress, **changes(options))
            for name in opened.scenarios:
                require_model(outcomes).under(name).redrawn(outcomes.parameters, None, progress, strict=True)
        for note in (
            *outcomes.context.edits[len(opened.edits) :],
            *(each for each in outcomes.notices if each not in notices),
            *(competing_exits(opened) if isinstance(opened, Case) else ()),
            *simulation_caveats(outcomes),
        ):
            tell_user(note)
        if evidence.model_proposal:
            from vopbrief.evidence.workbooks.report import model_account

            print(model_account(evidence.model_proposal))
        print(f"{case}: no errors found at base case or in {_TRIAL_DRAWS:,} trial draws.")
    else:
        require_no_settings(options)
        print(
            f"{case}: {opened.draws:,} {'draw' if opened.draws == 1 else 'draws'} of {', '.join(opened.strategies)}, "
            f"with {len(opened.parameters)} parameters."
        )
        if evidence.proposal:
            print(account(evidence.proposal, opened))
    return opened


def _suggest_words(opened: Content) -> None:
    if missing := improvements(context_of(opened), opened.counts if isinstance(opened, Case) else ()):
        print("The paper would be better with these under brief:")
        print(*(f"  {key}: {what}" for key, what in missing.items()), sep="\n")
