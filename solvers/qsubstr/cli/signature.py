"""This module makes a Click command from a function whose parameters carry `Option` or `Argument`.

Typer does the same, but imports Pydantic, which takes as long as solving two bacterial genomes.
"""

import inspect
import re
from collections.abc import Callable
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, get_args, get_origin

import click


class Option:
    """An annotation that makes a function's parameter a command-line option, such as `--out`.

    Without `names`, the option is named after the parameter. If the parameter is a list, the option
    may be repeated.
    """

    def __init__(self, *names: str, help: str, metavar: str | None = None) -> None:
        self.names, self.help, self.metavar = names, help, metavar


class Argument:
    """An annotation that makes a function's parameter a positional command-line argument.

    If the parameter is a list, it takes all the remaining arguments.
    """

    def __init__(self, *, help: str) -> None:
        self.help = help


def flag(name: str) -> str:
    """Return the command-line flag for a parameter's name, such as `--up-to` for `up_to`."""
    return "--" + name.replace("_", "-")


def command(function: Callable[..., None]) -> click.Command:
    """Return a Click command that calls the function, with its name and its parameters.

    The function's docstring becomes the text of `--help`.
    """

    def call(**given: Any) -> None:
        function(**{k: (list(v) or None) if isinstance(v, tuple) else v for k, v in given.items()})

    parameters = [_parameter(each) for each in inspect.signature(function).parameters.values()]
    return click.Command(function.__name__, callback=call, params=parameters, help=function.__doc__)


def _parameter(parameter: inspect.Parameter) -> click.Parameter:
    """Return the Click option or argument that a function's annotated parameter declares."""
    kind, declared = get_args(parameter.annotation)
    if get_origin(kind) is UnionType:
        (kind,) = set(get_args(kind)) - {NoneType}
    if several := get_origin(kind) is list:
        (kind,) = get_args(kind)
    shared: dict[str, Any] = {"help": declared.help, "type": _TYPES.get(kind, kind)}
    if not (required := parameter.default is parameter.empty):
        shared["default"] = parameter.default
    if isinstance(declared, Argument):
        return click.Argument([parameter.name], required, nargs=-1 if several else 1, **shared)
    return click.Option(
        [parameter.name, *(declared.names or [flag(parameter.name)])],
        required=required,
        multiple=several,
        is_flag=kind is bool or None,  # with False, Click would take -1 for another option
        metavar=declared.metavar,
        show_default=kind is not bool and parameter.default != "",
        **shared,
    )


class _Whole(click.types.IntParamType):
    """A Click type for integers that also accepts "5.0", as scripts may print a whole number."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if isinstance(value, int):  # a default, whose type may tell it from a value that was given
            return value
        value = re.sub(r"(?<=\d)\.0+$", "", str(value))
        return super().convert(value, param, ctx)


_TYPES = {int: _Whole(), Path: click.Path(readable=False, path_type=Path)}
