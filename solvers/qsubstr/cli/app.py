"""This module gathers the subcommands of `qsubstr`, and prints their errors and warnings."""

import gc
import io
import logging
import sys
import warnings
from collections.abc import Callable
from functools import partial
from importlib import import_module

import click

from qsubstr.cli import interrupted
from qsubstr.cli.console import complain, note
from qsubstr.cli.signature import command, flag
from qsubstr.core.dependencies import explaining_imports
from qsubstr.core.errors import Error
from qsubstr.core.no_effect import NoEffect
from qsubstr.core.plugins import LeftOut
from qsubstr.core.version import __version__

# Each subcommand, with the module that has it.
_COMMANDS = {
    "lcs": "solve_commands",
    "lps": "solve_commands",
    "bench": "bench_commands",
    "report": "bench_commands",
    "circuit": "circuit_command",
    "export": "export_command",
    "estimate": "estimate_command",
    "verify": "verify_command",
    "solvers": "list_commands",
    "datasets": "list_commands",
}


class _Commands(click.Group):
    """The Click group of subcommands, which starts fast by importing only the one that is used."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        # Imported objects live until the exit, so the garbage collector need never scan them.
        gc.disable()
        for each in [name] if name in _COMMANDS else _COMMANDS:  # Click suggests among those added
            module = import_module(f"qsubstr.cli.{_COMMANDS[each]}")
            self.add_command(command(getattr(module, each)))
        gc.freeze()
        gc.enable()
        return self.commands.get(name)

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:  # or Click would exit with status 1
            interrupted()


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(
    __version__, message="qsubstr %(version)s", help="Print the version and exit."
)
def app() -> None:
    """Run and compare quantum and classical solvers of two string problems.

    The problems are the longest common substring (lcs) and the longest palindromic substring (lps).
    Each command has its own --help. To begin, try:

    \b
    qsubstr lcs --strings banana ananas
    """


def run() -> None:
    """Run the subcommand that the command line names, and exit.

    An expected error is printed without a traceback, and gives the exit status 2.
    """
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    warnings.showwarning = partial(_show_warning, warnings.showwarning)
    logging.getLogger("qsubstr").addHandler(_Notes())
    try:
        explaining_imports(app)(prog_name="qsubstr")
    except Error as fault:
        complain(str(fault))
    except MemoryError:
        complain("ran out of memory.\nUse a shorter input, or raise the cap on memory.")
    except OSError as fault:
        complain(f"{fault.filename or 'cannot write the output'}: {fault.strerror or fault}.")
    sys.exit(2)


class _Notes(logging.Handler):
    """A logging handler that prints the package's log messages as notes on standard error."""

    def emit(self, record: logging.LogRecord) -> None:
        note(record.getMessage())


def _show_warning(
    usual: Callable[..., None], message: Warning | str, *where: object, **more: object
) -> None:
    """Print one of our own warnings as a note, and pass any other to Python's `usual` printer."""
    if isinstance(message, NoEffect):
        note(message.spelt(flag))
    elif isinstance(message, LeftOut):
        note(str(message))
    else:
        usual(message, *where, **more)
