"""The content of a result folder, format 1, built in memory."""

import hashlib
import io
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from typing import Any

import pandas as pd

from vopbrief.analysis.findings import Findings, if_available
from vopbrief.brief.documents import brief_html, brief_pdf, markdown_report, pdf_obstacle
from vopbrief.brief.options import BriefOptions
from vopbrief.charts.catalogue import FIGURES, available_figures
from vopbrief.charts.figure import Figure
from vopbrief.charts.images import figure_svg
from vopbrief.drawing import vega
from vopbrief.drawing.browser import BrowserError
from vopbrief.drawing.pool import draw
from vopbrief.evidence.sources import Evidence, known_suffix
from vopbrief.export import draws_file
from vopbrief.export.published_keys import published
from vopbrief.export.results import FORMAT, results, to_json
from vopbrief.export.spreadsheets import as_csv, as_workbook
from vopbrief.model.interface import Progress
from vopbrief.words.paper.recommendation import headline
from vopbrief.words.style.wording import Wording
from vopbrief.words.topics.caveats import caution
from vopbrief.words.topics.judgments import judgments

MANIFEST, RESULTS, CHOICES = "manifest.json", "results.json", "input/choices.yaml"
Files = dict[str, bytes]
# Each thread only waits for a drawing process.
_AT_ONCE = 2


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def result_files(
    findings: Findings, evidence: Evidence, options: BriefOptions, progress: Progress | None = None
) -> Files:
    """Each file's path in the folder, and its bytes."""
    draws, say = draws_file.draws_table(findings.outcomes), Wording(findings, options.templates)
    figures: dict[str, Figure] = {}
    footer = caution(say.context, options.byline)
    threads = ThreadPoolExecutor(_AT_ONCE)
    try:
        drawing = [threads.submit(copy_context().run, brief_file, [findings], options)]
        for key in FIGURES:
            figures |= available_figures(say, [key])
            if key in figures:
                drawing.append(threads.submit(_picture_files, key, figures[key], footer))
        content = results(findings)
        tables = _main_tables(say, content["advice"]) | {key: figure.table for key, figure in figures.items()}
        files = {
            RESULTS: to_json(content).encode(),
            "results.xlsx": as_workbook(tables),
            "report.md": markdown_report(findings, figures, options).encode(),
            "draws.parquet": draws_file.as_parquet(draws),
            "draws.arrow": draws_file.as_arrow(draws),
        }
        files |= {f"tables/{key}.csv": as_csv(table) for key, table in tables.items()}
        for done, drawn in enumerate(drawing):
            if progress:
                progress(done, len(drawing))
            files |= drawn.result()
    finally:
        threads.shutdown(cancel_futures=True)

    inputs = {role: f"input/{role}{known_suffix(file.name, role)}" for role, file in evidence.files.items()}
    files |= {path: evidence.files[role].data for role, path in inputs.items()}
    if "case" not in inputs:
        inputs["choices"], files[CHOICES] = CHOICES, evidence.settled_choices.text().encode()
    return with_manifest(
        files, content["manifest"] | {"inputs": inputs, "schema_fingerprint": draws_file.fingerprint(draws.schema)}
    )


def _picture_files(key: str, figure: Figure, footer: str) -> Files:
    svg = figure_svg(figure, footer)
    return {f"figures/{key}.svg": svg.encode(), f"figures/{key}.png": draw(vega.to_png, svg)}


def brief_file(cases: list[Findings], options: BriefOptions) -> Files:
    """The PDF, or where that cannot be made, the same brief as printable HTML."""
    if not pdf_obstacle():
        with suppress(BrowserError):
            return {"brief.pdf": brief_pdf(cases, options)}
    return {"brief.html": brief_html(cases, options).encode()}


def with_manifest(files: Files, described: dict[str, object]) -> Files:
    """The files, and a manifest that holds each one's hash."""
    manifest = {
        "tool": "vopbrief",
        "format": FORMAT,
        **described,
        "files": {path: sha256(data) for path, data in sorted(files.items())},
    }
    return files | {MANIFEST: to_json(manifest).encode()}


def as_zip(files: Files) -> bytes:
    """The folder as one file."""
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zipped:
        for path, data in files.items():
            zipped.writestr(path, data)
    return archive.getvalue()


def _main_tables(say: Wording, advice: dict[str, Any]) -> dict[str, pd.DataFrame]:
    findings = say.findings
    about = [
        ("Case", say.context.title),
        ("Caution", caution(say.context)),
        ("Verdict", headline(say)),
        ("Currency", say.context.currency),
    ]
    about += [(each.name, each.value) for each in judgments(say) if each.played_a_part]
    options = [
        {
            "perspective": name,
            **published(row),
            "net_benefit": appraisal.net_benefit[row.strategy],
            "probability_best": appraisal.probability_best[row.strategy],
            "chosen": row.strategy == appraisal.choice,
        }
        for name, appraisal in findings.perspectives.items()
        for row in sorted(appraisal.frontier, key=lambda row: say.outcomes.strategies.index(row.strategy))
    ]
    tables = {
        "about": pd.DataFrame(about, columns=["item", "value"]),
        "options": pd.DataFrame(options),
        "levers": pd.DataFrame(advice["levers"]),
        "ledger": pd.DataFrame(advice["ledger"]),
        "counts": if_available(findings.counts),
        "scenarios": if_available(lambda: _scenario_rows(findings)),
        "inputs": findings.inputs(),
        "break_even": if_available(lambda: _break_even_rows(say)),
        "inequality_indices": if_available(lambda: findings.equity().indices()),
    }
    return {key: table for key, table in tables.items() if table is not None and not table.empty}


def _break_even_rows(say: Wording) -> pd.DataFrame:
    rows = [
        {"perspective": view.perspective} | published(each)
        for view in say.views
        for each in say.findings.break_even(perspective=view.perspective).values()
    ]
    return pd.DataFrame(rows)


def _scenario_rows(findings: Findings) -> pd.DataFrame:
    rows = [
        (
            name,
            perspective,
            strategy,
            result.health[perspective][strategy],
            cost,
            strategy == result.choice[perspective],
        )
        for name, result in findings.scenarios().items()
        for perspective, costs in result.cost.items()
        for strategy, cost in costs.items()
    ]
    return pd.DataFrame(rows, columns=["scenario", "perspective", "strategy", "effect", "cost", "chosen"])
