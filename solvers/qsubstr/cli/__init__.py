"""The `qsubstr` command. Each subcommand imports its slow parts when it runs."""

import io
import os
import signal
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Annotated, NoReturn

import typer

from qsubstr import __version__
from qsubstr.cli import bench, circuit, estimate, lists, solve, verify
from qsubstr.cli.console import complain, note, write
from qsubstr.cli.flags import flag
from qsubstr.core.errors import Error
from qsubstr.core.no_effect import NoEffect
from qsubstr.core.plugins import LeftOut

app = typer.Typer(
    help="Quantum and classical solvers for longest common and palindromic substrings.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    solve.lcs,
    solve.lps,
    bench.bench,
    bench.report,
    circuit.circuit,
    estimate.estimate,
    verify.verify,
    lists.solvers,
    lists.datasets,
):
    app.command()(command)


def _show_version(asked: bool) -> None:
    if asked:
        write(f"qsubstr {__version__}\n")
        raise typer.Exit


@app.callback()
def _common(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version and exit.")
    ] = False,
) -> None:
    pass


def main() -> None:
    """Run the command. Exit status: 0 done, 1 a solver broke, 2 bad input or usage."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    warnings.showwarning = partial(_show_warning, warnings.showwarning)
    try:
        app(prog_name="qsubstr")
    except SystemExit as done:
        if done.code == 128 + signal.SIGINT:  # what Typer makes of Ctrl-C
            _interrupted()
        raise
    except KeyboardInterrupt:
        _interrupted()
    except Error as fault:
        complain(str(fault))
    except MemoryError:
        complain("ran out of memory.\nUse a shorter input, or raise the cap on memory.")
    except OSError as fault:
        complain(f"{fault.filename or 'cannot write the output'}: {fault.strerror or fault}.")
    sys.exit(2)


def _show_warning(
    usual: Callable[..., None], message: Warning | str, *where: object, **more: object
) -> None:
    if isinstance(message, NoEffect):
        note(message.spelt(flag))
    elif isinstance(message, LeftOut):
        note(str(message))
    else:
        usual(message, *where, **more)


def _interrupted() -> NoReturn:
    with suppress(OSError):
        print("interrupted", file=sys.stderr, flush=True)
    os._exit(128 + signal.SIGINT)  # a compiled loop may still be running in a thread
