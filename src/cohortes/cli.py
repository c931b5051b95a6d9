"""The command line. Exit 0 on success, 2 for bad input, 1 otherwise."""

import argparse
import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from keyword import iskeyword
from pathlib import Path

from cohortes import __version__
from cohortes.diagnostics.faults import BuildError, InputError


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # dbt runs models side by side. Threads within these small products would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # As an exit, a request to stop still clears the build's private folder.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    try:
        module = f"{arguments.command}_" if iskeyword(arguments.command) else arguments.command
        import_module(f"cohortes.commands.{module}").run(arguments)
        sys.stdout.flush()
    except InputError as error:
        count = "1 fault" if len(error.faults) == 1 else f"{len(error.faults)} faults"
        print(f"{error}\n{count} found.", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (BuildError, OSError) as error:
        print(f"cohortes {arguments.command} failed: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="cohortes", description="Population, household and housing-demand projections."
    )
    parser.add_argument("--version", action="version", version=f"cohortes {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, text: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=text, description=f"{text[0].upper()}{text[1:]}.")

    build = command("build", "project a data set and publish a tested release")
    build.add_argument("dataset", nargs="?", type=Path, help="default: the synthetic sample")
    _add_choices(build)
    _add_release_options(build)

    backtest = command("backtest", "project from past years and score the results")
    backtest.add_argument("dataset", type=Path)
    _add_choices(backtest, has_base_year=False)
    backtest.add_argument(
        "--base-year",
        type=int,
        nargs="+",
        action="extend",
        default=[],
        metavar="Y",
        help="default: up to five that the data allows",
    )
    _add_release_options(backtest)

    check = command("check", "list every fault in a data set, without building")
    check.add_argument("dataset", type=Path)
    _add_choices(check)
    _add_strict(check)
    _add_models(check)

    init = command("init", "write the sample as a data set to edit")
    init.add_argument("folder", type=Path, metavar="DIR")

    query = command("query", "run a query on a release")
    query.add_argument("sql")
    query.add_argument("--release", type=Path, metavar="DIR", help="default: releases/latest")
    query.add_argument("--format", choices=("table", "csv"), default="table")

    _add_export_options(command("export", "write a release's tables as CSV or a workbook"))

    diff = command("diff", "say what changed between two releases")
    diff.add_argument("a", type=Path, metavar="A")
    diff.add_argument("b", type=Path, metavar="B")

    _add_explain_options(
        command("explain", "split the difference between two projections by cause")
    )

    verify = command("verify", "check a release against its manifest")
    verify.add_argument("release", type=Path, metavar="RELEASE")
    verify.add_argument("--dataset", type=Path, help="also build it again, and compare each table")
    _add_models(verify)

    publish = command("publish", "copy a release to PostgreSQL")
    publish.add_argument("url", metavar="URL", help="postgresql://USER@HOST:PORT/DATABASE")
    publish.add_argument("--release", type=Path, metavar="DIR", help="default: releases/latest")
    publish.add_argument("--schema", default="cohortes", metavar="NAME", help="default: cohortes")

    docs = command("docs", "write dbt's documentation site as one offline page")
    docs.add_argument("--out", type=Path, default=Path("cohortes-docs.html"), metavar="FILE")
    _add_models(docs)

    explore = command("explore", "try what-ifs on a local page")
    explore.add_argument("dataset", nargs="?", type=Path, help="default: the synthetic sample")
    explore.add_argument("--port", type=int, default=0, metavar="N", help="default: any free one")

    _add_import_options(command("import", "write offices' files into a data set"))

    fetch = command("fetch", "download an office's tables as a data set")
    fetch.add_argument("source", help="spain, or eurostat:CC for a country's two-letter code")
    fetch.add_argument("folder", type=Path, metavar="DIR")
    fetch.add_argument("--address", metavar="URL", help="of a mirror, in place of the office's own")
    fetch.add_argument("--refresh", action="store_true", help="download again what is cached")
    return parser


def _add_explain_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("a", type=Path, metavar="A", help="a release in full detail")
    parser.add_argument("b", type=Path, metavar="B", help="another, or the same")
    parser.add_argument("--scenario", metavar="NAME", help="of A; needed if it has several")
    parser.add_argument("--against", metavar="NAME", help="of B; default: the same name")
    parser.add_argument("--region", metavar="CODE", help="default: the root")
    parser.add_argument("--year", type=int, metavar="Y", help="default: the last that both have")
    parser.add_argument("--format", choices=("table", "csv"), default="table")


def _add_release_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, default=Path("releases"), help="default: releases")
    parser.add_argument("--name", help="of the release; default: the data set's, with the time")
    parser.add_argument(
        "--detail", choices=("full", "summary"), default="full", help="default: full"
    )
    _add_models(parser)
    parser.add_argument(
        "--work", type=Path, metavar="DIR", help="run dbt here, and keep its project"
    )
    parser.add_argument("--threads", type=_positive, default=2, metavar="N", help="default: 2")
    parser.add_argument("--memory-limit", metavar="SIZE", help="such as 4GB")
    parser.add_argument("--no-cache", action="store_true", help="reuse nothing of earlier builds")
    _add_strict(parser)


def _add_models(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--models", type=Path, metavar="DIR", help="your own dbt models, to run too"
    )


def _add_strict(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--strict", action="store_true", help="exit 2 on any warning")


def _positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def _add_export_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--release", type=Path, metavar="DIR", help="default: releases/latest")
    for flag, text in (
        ("--table", "default: indicators, population, housing_demand and any derived_counts"),
        ("--scenario", "default: all"),
        ("--region", "with those under it; default: all"),
    ):
        parser.add_argument(flag, action="append", default=[], help=f"repeat for several; {text}")
    parser.add_argument(
        "--format", choices=("csv", "xlsx", "superset"), help="default: by --out, or csv"
    )
    parser.add_argument("--out", type=Path, metavar="PATH", help="a folder, .csv or .xlsx")
    parser.add_argument("--round", action="store_true", help="whole people that still add up")
    parser.add_argument("--overwrite", action="store_true", help="replace files of the same name")


def _add_import_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--into", type=Path, required=True, metavar="DATASET")
    parser.add_argument("--table", help="what the files count, if they do not say")
    for flag, value, text in (
        ("--column", "NAME=ROLE", "what a column is: year, region, sex, age, value, sum, ..."),
        ("--label", "COLUMN:LABEL=MEANING", "what a label means, as in SEX:1=male, or ignore"),
        ("--set", "KEY=VALUE", "a line of the mapping, as in sex=female or header=3"),
        ("--keep", "NAME=LABEL", "read only the rows with this label in a column"),
    ):
        parser.add_argument(flag, action="append", default=[], metavar=value, help=text)
    parser.add_argument("--rows", choices=("from", "to"), help="which end of moves the rows are")
    parser.add_argument("--year", type=int, metavar="Y", help="of files that give none")
    parser.add_argument("--region", metavar="CODE", help="the place that the files are about")
    parser.add_argument("--unit", type=float, metavar="N", help="the people that 1 stands for")
    parser.add_argument("--date", metavar="MM-DD", help="the day of stocks, or a year's first")
    parser.add_argument("--sheet", metavar="NAME", help="of a workbook, an archive or a bundle")
    parser.add_argument("--last-year", type=int, metavar="Y", help="the last that was observed")
    parser.add_argument("--again", action="store_true", help="with an earlier edition's mapping")
    parser.add_argument("--mapping", type=Path, metavar="FILE.yml", help="read by this mapping")
    parser.add_argument("--propose", type=Path, metavar="FILE.yml", help="only write the mapping")
    parser.add_argument("--dry-run", action="store_true", help="say what is read; write nothing")


def _add_choices(parser: argparse.ArgumentParser, has_base_year: bool = True) -> None:
    parser.add_argument(
        "--scenario",
        action="append",
        default=[],
        metavar="NAME",
        help="repeat for several; default: yours, and the built-in ones that suit the data",
    )
    if has_base_year:
        parser.add_argument("--base-year", type=int, metavar="Y", help="start from the stock of Y")
    parser.add_argument("--region", metavar="CODE", help="project this region and those under it")
