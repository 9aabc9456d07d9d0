"""`vopbrief run` and `vopbrief verify`."""

from pathlib import Path

import typer

from vopbrief.brief.documents import pdf_obstacle
from vopbrief.cli.inputs import brief_options, evidence_from, findings_from
from vopbrief.cli.options import Options
from vopbrief.cli.terminal import progress_display, tell_user
from vopbrief.export.results import results, to_json
from vopbrief.result_folder.contents import Files, brief_file, result_files, with_manifest
from vopbrief.result_folder.verify import unlisted
from vopbrief.result_folder.verify import verify as discrepancies
from vopbrief.result_folder.writing import write_folder
from vopbrief.version import VERSION
from vopbrief.words.paper.recommendation import headline
from vopbrief.words.style.wording import Wording
from vopbrief.words.topics.caveats import caution

_MOST_NAMED = 20


def run(options: Options, case: str | None, output_dir: Path, as_json: bool) -> None:
    brief_options(options)  # A fault in these options need not wait for the simulation.
    evidence = evidence_from(options, [case] if case else [])
    findings = {name: findings_from(options, each) for name, each in evidence.items()}
    for_brief = brief_options(options, list(findings.values()))
    if as_json:
        content = {name: results(each) for name, each in findings.items()}
        print(to_json(content if len(content) > 1 else content.popitem()[1]), end="")
        return
    bundles = {}
    for name, each in findings.items():
        with progress_display("Drawing: {done} of {total} figures and briefs") as progress:
            bundles[name] = result_files(each, evidence[name], for_brief, progress)
    if len(bundles) == 1:
        files = bundles.popitem()[1]
    else:
        together: Files = {f"{name}/{path}": data for name, bundle in bundles.items() for path, data in bundle.items()}
        together |= brief_file(list(findings.values()), for_brief.model_copy(update={"positions": {}}))
        files = with_manifest(together, {"version": VERSION, "cases": list(bundles)})
    write_folder(output_dir, files)
    for each in findings.values():
        print(f"{each.outcomes.context.title}: {headline(Wording(each, options.templates))}")
    for warning in dict.fromkeys(caution(each.outcomes.context) for each in findings.values()):
        print(warning)
    if "brief.pdf" not in files:
        tell_user(pdf_obstacle() or "The browser could not print the PDF. `vopbrief brief` says why.")
    print(f"Wrote {len(files)} files to {output_dir}")


def verify(folder: Path) -> None:
    with progress_display() as progress:
        faults = discrepancies(folder, progress)
    if others := unlisted(folder):
        more = f", and {len(others) - _MOST_NAMED:,} more" if len(others) > _MOST_NAMED else ""
        print(f"Not in the manifest, and so not checked: {', '.join(others[:_MOST_NAMED])}{more}.")
    if faults:
        tell_user("\n".join(faults))
        raise typer.Exit(1)
    print(f"{folder}: every listed file matches its hash, and a new run gives the same numbers.")
