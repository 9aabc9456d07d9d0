"""The commands and their help. Each imports its work only when it runs, so that help is quick."""

import os
import subprocess
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from vopbrief import limits, resources
from vopbrief.cli.options import Options, with_import_options, with_options
from vopbrief.drawing.pool import workers
from vopbrief.errors import refusal
from vopbrief.version import VERSION

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
_CASE_HELP = "A bundled name, a case file, an Excel model, or a table of PSA draws."


class Starter(StrEnum):
    MARKOV = "markov"
    SURVIVAL = "survival"
    TREE = "tree"


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"vopbrief {VERSION}")
        raise typer.Exit


@app.callback()
def vopbrief(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Turn a health-economic model into a decision that a non-economist can understand and defend."""


@app.command("app", context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def dashboard(
    context: typer.Context,
    templates: Annotated[Path | None, typer.Option(help="A folder with your own brief templates and logo.")] = None,
    cases: Annotated[
        Path | None, typer.Option(metavar="DIR", help="A folder with your own case files, draws and workbooks.")
    ] = None,
    hide_demonstrations: Annotated[bool, typer.Option("--hide-demonstrations", help="Show only those.")] = False,
    share_sources: Annotated[
        bool, typer.Option("--share-sources", help="Let visitors download the files in that folder.")
    ] = False,
) -> None:
    """Open the dashboard, on loopback unless --server.address is given. Further options go to Streamlit."""
    defaults = {"STREAMLIT_SERVER_ADDRESS": "127.0.0.1", "MALLOC_ARENA_MAX": "2"}
    with limits.dashboard_limits():
        defaults["STREAMLIT_SERVER_MAX_UPLOAD_SIZE"] = str(max(round(limits.ceiling("file_mb")), 1))
    environment = defaults | dict(os.environ)
    for kind, folder in (("templates", templates), ("cases", cases or os.environ.get("VOPBRIEF_CASES"))):
        if folder and not Path(folder).is_dir():
            raise refusal(str(folder), f"There is no such folder of {kind}.")
        if folder:
            environment[f"VOPBRIEF_{kind.upper()}"] = str(Path(folder).absolute())
    if (hide_demonstrations or share_sources) and "VOPBRIEF_CASES" not in environment:
        raise refusal("--cases", "There is no folder of your own cases.", "Give one.")
    switches = {"VOPBRIEF_HIDE_DEMONSTRATIONS": hide_demonstrations, "VOPBRIEF_SHARE_SOURCES": share_sources}
    environment |= {name: "1" for name, is_on in switches.items() if is_on}
    # -P keeps the working folder off the import path, where a file named random.py would replace Python's own.
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(resources.APP_SCRIPT), *context.args]
    if os.name == "nt":
        raise typer.Exit(subprocess.call(command, env=environment))
    # Becoming the server lets a stop signal reach it directly.
    os.execve(sys.executable, command, environment)


@app.command()
def cases() -> None:
    """List the bundled cases."""
    from vopbrief.cli import starting

    starting.list_cases()


@app.command()
def schema() -> None:
    """Print the case file's JSON Schema, for editors."""
    from vopbrief.cli import starting

    starting.print_schema()


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    kind: Annotated[
        Starter, typer.Option(help="States and transitions, survival curves, or a decision tree.")
    ] = Starter.MARKOV,
) -> None:
    """Write a commented starter case that runs."""
    from vopbrief.cli import starting

    starting.write_starter(folder, kind)


@app.command()
@with_import_options
def check(
    options: Options,
    case: Annotated[
        str | None, typer.Argument(metavar="CASE", help=f"{_CASE_HELP} Or a host's folder of them.")
    ] = None,
    save_choices: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the proposed import choices, even if it is refused.")
    ] = None,
) -> None:
    """List every problem in a case, each with its line, its cause and a likely fix. Else say what was read."""
    from vopbrief.cli import checking

    checking.check(options, case, save_choices)


@app.command()
@with_options
def run(
    options: Options,
    case: Annotated[
        str | None,
        typer.Argument(
            metavar="[CASE]", help=f"{_CASE_HELP} If none, the case in this folder, else the five demonstrations."
        ),
    ] = None,
    output_dir: Annotated[Path, typer.Option(help="Where the results go.")] = Path("results"),
    as_json: Annotated[bool, typer.Option("--json", help="Print results.json, and write nothing.")] = False,
) -> None:
    """Write results, tables, figures, draws, a report, the brief and a manifest."""
    with workers(0 if as_json else 2):
        from vopbrief.cli import result_folder

        result_folder.run(options, case, output_dir, as_json)


@app.command()
@with_options
def brief(
    options: Options,
    case: Annotated[
        list[str] | None, typer.Argument(metavar="[CASE]...", help=f"{_CASE_HELP} Several are compared in one brief.")
    ] = None,
    output: Annotated[Path, typer.Option("--output", "-o", help="A name that ends in .pdf, .docx or .html.")] = Path(
        "brief.pdf"
    ),
    budget: Annotated[
        str | None, typer.Option(metavar="AMOUNT", help="Say which of the cases to fund within this.")
    ] = None,
) -> None:
    """Write a plain-language brief."""
    with workers(2 if options.audience == "analyst" else 1):
        from vopbrief.cli import advising

        advising.brief(options, case, output, budget)


@app.command("portfolio")
@with_options
def choose_portfolio(
    options: Options,
    budget: Annotated[str, typer.Option(metavar="AMOUNT", help="The health system's budget over five years.")],
    case: Annotated[list[str] | None, typer.Argument(metavar="[CASE]...", help=_CASE_HELP)] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
) -> None:
    """Say which programmes to fund within one budget."""
    from vopbrief.cli import advising

    advising.choose_portfolio(options, budget, case, as_json)


@app.command()
def verify(folder: Annotated[Path, typer.Argument(metavar="DIR")]) -> None:
    """Check a result folder's hashes, and that a new run gives the same numbers. Status 1 if not."""
    from vopbrief.cli import result_folder

    result_folder.verify(folder)
