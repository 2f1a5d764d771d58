"""The entry point: parse, set up the workers, run one subcommand, and report failure plainly."""

import io
import os
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module

from ecgwave.cli.arguments import build_parser
from ecgwave.cli.terminal import EXPECTED, describe, tell


@contextmanager
def _workers(options: Namespace) -> Iterator[None]:
    from joblib import parallel_config

    if address := getattr(options, "scheduler", None):
        try:
            from distributed import Client
        except ImportError:
            raise ValueError("--scheduler needs Dask: install ecgwave's 'dask' extra") from None
        with Client(address, timeout=10), parallel_config("dask", n_jobs=-1):
            yield
    else:
        with parallel_config(n_jobs=getattr(options, "jobs", None) or -1):
            yield


@contextmanager
def _ending_tidily() -> Iterator[None]:
    """Take a request to terminate as Ctrl-C, so that no scratch file is left."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    options = build_parser().parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with _ending_tidily(), _workers(options):
            module = import_module(f"ecgwave.cli.{options.command.replace('-', '_')}")
            return int(module.run(options))
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except EXPECTED as error:
        tell(f"error: {describe(error)}")
        return 1
    except KeyboardInterrupt:
        tell("interrupted; no file was left half written")
        return 130
