"""This module makes command-line flags, such as `--seed`, from the fields of `Settings`."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

from qsubstr.cli.signature import Option, flag
from qsubstr.core.settings import STORED, type_of

Command = Callable[..., None]
Flags = dict[str, Any]  # the settings that a command takes, by name


def with_settings_of(function: Callable[..., object]) -> Callable[[Command], Command]:
    """Return a decorator that gives a command a flag for each run setting that `function` takes.

    `function` is the command's counterpart in the Python API, and supplies the defaults. The
    command receives the values as a dict in its parameter `settings`, and the flags take that
    parameter's place in the help.
    """
    taken = [p for p in inspect.signature(function).parameters.values() if p.name in STORED]

    def decorate(command: Command) -> Command:
        @wraps(command)
        def with_flags(**arguments: Any) -> None:
            settings = {each.name: arguments.pop(each.name) for each in taken}
            command(**arguments, settings=settings)

        parameters = [
            each
            for own in inspect.signature(command).parameters.values()
            for each in (map(_option, taken) if own.name == "settings" else [own])
        ]
        with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        return with_flags

    return decorate


def _option(parameter: inspect.Parameter) -> inspect.Parameter:
    """Return a run setting's parameter, annotated as a command-line option with its help text."""
    setting, kind = STORED[parameter.name], type_of(parameter.name)
    metavar = None if kind is bool else setting.metavar
    names = flag(parameter.name)
    if kind is bool and parameter.default is None:  # the solver decides, unless told
        names += f"/{flag(f'no_{parameter.name}')}"
    option = Option(names, metavar=metavar, help=setting.help)
    return parameter.replace(annotation=Annotated[kind | None, option])
