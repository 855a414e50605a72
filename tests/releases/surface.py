"""Prints the public surface of the qsubstr that is imported, as JSON, for a release's folder."""

import inspect
import json

import qsubstr
from qsubstr.cli.app import app


def parameters(function):
    """Each parameter's kind and default. A function as default shows as `...`."""
    return {
        name: [each.kind.name, "..." if callable(each.default) else repr(each.default)]
        if each.default is not each.empty
        else [each.kind.name]
        for name, each in inspect.signature(function).parameters.items()
        if name != "self"
    }


def callables():
    found = {}
    for name in qsubstr.__all__:
        thing = getattr(qsubstr, name)
        if not inspect.isclass(thing):
            found[name] = parameters(thing)
            continue
        # Users do not construct a Circuit, and an error takes what Exception takes.
        found[name] = {} if issubclass(thing, qsubstr.Circuit | Exception) else parameters(thing)
        for member in vars(thing):
            own = not member.startswith("_") and member != "run_sweep_async"  # Cirq adds that one
            if own and inspect.isfunction(getattr(thing, member)):
                found[f"{name}.{member}"] = parameters(getattr(thing, member))
    return found


def flags():
    return {
        name: {
            flag: repr(None if p.required else p.default)
            for p in command.params
            for flag in p.opts
            if flag[0] == "-"
        }
        for name in app.list_commands(None)
        for command in [app.get_command(None, name)]
    }


def datasets():
    return {
        f"{name} {problem}": [data.expected, *(checksum[:16] for checksum in data.checksums)]
        for name, problems in qsubstr.datasets().items()
        for problem in problems
        for data in [qsubstr.dataset(name, problem)]
    }


if __name__ == "__main__":
    parts = {"callables": callables(), "flags": flags(), "datasets": datasets()}
    entries = (
        f'"{part}": {{\n' + ",\n".join(f'  "{k}": {json.dumps(v)}' for k, v in items.items()) + "}"
        for part, items in parts.items()
    )
    print("{" + ",\n".join(entries) + "}")
