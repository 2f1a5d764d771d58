"""The command's options. Nothing heavy is imported here, so that help is instant."""

import argparse

from ecgwave import __version__
from ecgwave.studies.names import PAPERS


def _positive(text: str) -> float:
    value = float(text)
    if not 0 < value < float("inf"):
        raise argparse.ArgumentTypeError(f"{text} is not a positive number")
    return value


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text} is not a whole number above 0")
    return int(text)


def _seconds(text: str) -> float:
    parts = [float(part) for part in text.split(":")]
    if len(parts) > 3 or not all(0 <= part < float("inf") for part in parts):
        raise argparse.ArgumentTypeError(f"{text} is neither seconds nor H:MM:SS")
    return sum(part * 60**k for k, part in enumerate(reversed(parts)))


_positive.__name__, _seconds.__name__ = "number", "time"  # argparse names the type in its message


def _inputs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="+", metavar="IN", help="recordings, wildcards or folders")


def _part(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("a part of each recording, in seconds or as H:MM:SS")
    group.add_argument("--start", type=_seconds, metavar="TIME", help="from the first sample")
    group.add_argument("--duration", type=_seconds, metavar="TIME", help="(default: to the end)")


def _reading(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("what a file does not say, or says wrongly")
    group.add_argument("--fs", type=_positive, metavar="HZ", help="the sampling rate")
    group.add_argument("--unit", help="the unit of the values: V, mV, uV or nV")
    group.add_argument(
        "--gain", type=_positive, metavar="N", help="counts per mV, for raw integers"
    )
    group.add_argument(
        "--leads",
        type=lambda text: [name.strip() for name in text.split(",")],
        metavar="A,B",
        help="channels by name, or by position from 0 (default: those that are ECG)",
    )
    group.add_argument("--decimal", choices=".,", metavar="MARK", help="the decimal mark: . or ,")


def _filtering(parser: argparse.ArgumentParser) -> None:
    method = parser.get_default("method") or "auto"
    parser.add_argument(
        "--method", default=method, help=f"a method of ecgwave.denoise (default: {method})"
    )
    parser.add_argument(
        "--highpass", type=_positive, metavar="HZ", help="remove baseline wander (0.5 is usual)"
    )
    parser.add_argument("--mains", type=_positive, metavar="HZ", help="remove hum at 50 or 60 Hz")


def _workers(parser: argparse.ArgumentParser) -> None:
    group = parser.add_mutually_exclusive_group()
    group.add_argument(
        "--jobs",
        type=_count,
        metavar="N",
        help="processes to use (default: one a core, and at most two for one recording)",
    )
    group.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")


def _overwriting(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--overwrite", action="store_true", help="replace earlier output (never an input)"
    )


def build_parser() -> argparse.ArgumentParser:
    """The parser of the command and its subcommands."""
    parser = argparse.ArgumentParser(
        prog="ecgwave",
        description="Denoise, screen and measure ECGs; rerun four papers. Not a medical device.",
        epilog="Exit status: 0 if all went well, 1 if any file or step failed, 2 for wrong usage.",
    )
    parser.add_argument("--version", action="version", version=f"ecgwave {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, about: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=about, description=about, allow_abbrev=False)

    denoise = command("denoise", "denoise recordings, and write them as CSV, WFDB or EDF")
    denoise.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="OUT",
        help="a .csv, .hea (WFDB) or .edf file, or a folder",
    )
    denoise.add_argument(
        "--format", choices=("csv", "wfdb", "edf"), help="of the files in a folder (default: csv)"
    )
    denoise.add_argument(
        "--keep-time", action="store_true", help="carry the start date and time into WFDB or EDF"
    )
    denoise.add_argument(
        "--keep-annotations", action="store_true", help="carry the annotations into WFDB or EDF"
    )

    quality = command("quality", "say whether recordings are fit to read, and where they are not")
    quality.add_argument("--json", action="store_true", help="print JSON instead of a table")

    beats = command("beats", "find each beat's waves and intervals, and write them as CSV or WFDB")
    beats.add_argument(
        "-o", "--output", default=".", metavar="OUT", help="a file, or a folder (default: this one)"
    )
    beats.add_argument(
        "--format",
        choices=("csv", "wfdb"),
        help="NAME-beats.csv (the default), or the annotation file NAME.ecgwave",
    )
    beats.set_defaults(method="none")

    report = command("report", "write a self-contained HTML page about each recording")
    report.add_argument(
        "-o", "--output", metavar="OUT", help="the page, or a folder (default: NAME-report.html)"
    )
    report.add_argument(
        "--at",
        type=float,
        action="append",
        metavar="SECONDS",
        help="where a strip starts; repeatable",
    )

    reproduce = command(
        "reproduce", "rerun a paper beside what it published, or on your recordings"
    )
    reproduce.add_argument(
        "papers",
        nargs="*",
        metavar="PAPER",
        help=f"{', '.join(PAPERS)}, a paper's folder, or all (the default)",
    )
    reproduce.add_argument("--csv", metavar="FILE", help="also write every cell as CSV")
    data = reproduce.add_mutually_exclusive_group()
    data.add_argument(
        "--on",
        nargs="+",
        action="extend",
        metavar="FILE",
        help="run on these recordings, wildcards or folders instead, and judge the claims there",
    )
    data.add_argument(
        "--paper-records",
        action="store_true",
        help="download and use the paper's own records, where the book has only some of them",
    )

    new_paper = command("new-paper", "start a paper's folder for `reproduce` from a template")
    new_paper.add_argument("folder", metavar="FOLDER", help="where to put it")

    for add, parsers in (
        (_inputs, (denoise, quality, beats, report)),
        (_part, (denoise, quality, beats, report, reproduce)),
        (_filtering, (denoise, beats, report)),
        (_overwriting, (denoise, beats, report, reproduce)),
        (_workers, (denoise, quality, beats, report, reproduce)),
        (_reading, (denoise, quality, beats, report, reproduce)),
    ):
        for each in parsers:
            add(each)
    return parser
