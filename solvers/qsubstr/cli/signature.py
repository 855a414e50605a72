"""Making a Click command of a function, whose parameters are annotated as options or arguments.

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
    """A flag, by default named after its parameter. One of a list type may be repeated."""

    def __init__(self, *names: str, help: str, metavar: str | None = None) -> None:
        self.names, self.help, self.metavar = names, help, metavar


class Argument:
    """A positional value. One of a list type takes all that are left."""

    def __init__(self, *, help: str) -> None:
        self.help = help


def flag(name: str) -> str:
    """A parameter's spelling on the command line."""
    return "--" + name.replace("_", "-")


def command(function: Callable[..., None]) -> click.Command:
    """The command with the function's name, docstring and parameters."""

    def call(**given: Any) -> None:
        function(**{k: (list(v) or None) if isinstance(v, tuple) else v for k, v in given.items()})

    parameters = [_parameter(each) for each in inspect.signature(function).parameters.values()]
    return click.Command(function.__name__, callback=call, params=parameters, help=function.__doc__)


def _parameter(parameter: inspect.Parameter) -> click.Parameter:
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
    """Scripts may print a whole number as 5.0."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        value = re.sub(r"(?<=\d)\.0+$", "", str(value))
        return super().convert(value, param, ctx)


_TYPES = {int: _Whole(), Path: click.Path(readable=False, path_type=Path)}
