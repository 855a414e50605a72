"""The built-in constructions (ways to build the oracles), and the look-up of one by its name.

Each has a file or folder here that is named after it, and `circuits/blueprint.py` says what each
must declare. `logarithmic.py` is no construction: it holds what `shallow` and `lean` share.
"""

from dataclasses import replace
from functools import cache
from importlib import import_module

from qsubstr.circuits.blueprint import FEATURES, Blueprint
from qsubstr.circuits.questions import Question, Shape, Starts
from qsubstr.core.plugins import UserConstruction, constructions
from qsubstr.core.settings import CIRCUITS, is_given
from qsubstr.core.task import PROBLEMS


def blueprint_of(given: object) -> Blueprint:
    """Look up a construction (a way to build the oracles), and return its description.

    `given` is a built-in name, the name of a plug-in, or a user's own construction.
    """
    # It must be a valid value of the setting `circuit`.
    if isinstance(given, str) and given in CIRCUITS:
        return _built_in(given)
    declared: Blueprint = (
        given if isinstance(given, UserConstruction) else constructions()[str(given)]
    ).declared
    return declared


@cache
def _built_in(name: str) -> Blueprint:
    """Import the built-in way to build oracles that has this name, and return its description."""
    declared: Blueprint = import_module(f"qsubstr.circuits.constructions.{name}").CONSTRUCTION
    assert declared.name == name, f"constructions/{name}.py declares {declared.name}"
    return declared


def shaped(shape: Shape, given: object, batch: int | None) -> Shape:
    """Return `shape` with the batch that a construction (a way to build the oracles) works with.

    `given` and `batch` are the settings `circuit` and `batch`. A construction that looks its text
    up chooses the batch from the lengths, unless the user gave one.
    """
    choose = blueprint_of(given).block if given else None
    size = int(batch or 1) if is_given(batch) or not choose else choose(shape)
    return replace(shape, batch=size, tabled=choose is not None)


def supporting(feature: str) -> str:
    """Name the built-in ways to build oracles that support a feature, as in "shallow or lean"."""
    *names, last = (name for name in CIRCUITS if feature in blueprint_of(name).supports)
    return f"{', '.join(names)} or {last}" if names else last


def unsupported(name: object, feature: str) -> str | None:
    """Return why a way to build oracles cannot be used with a feature, or None if it can.

    The text is meant for an error message.
    """
    # `feature` is a key of `FEATURES`. The words follow a subject such as the solver's name.
    if feature in (own := blueprint_of(name)).supports:
        return None
    if feature in PROBLEMS and own.read_out:
        return f"cannot use {name}, which has no oracle for {FEATURES[feature]}"
    return f"takes {FEATURES[feature]} only with {supporting(feature)} circuits, not {name}"


def blueprint_for(given: object, shape: Shape, question: Question) -> Blueprint:
    """Choose the construction (a way to build oracles) for the oracle that `question` describes.

    That is normally the requested one, `given`. But a user's own construction lacks the oracles
    that find where a match starts, so a built-in one is chosen for those oracles.
    """
    own = blueprint_of(given)
    reads_out = isinstance(question, Starts) or getattr(question, "starts", None) is not None
    return blueprint_of(own.read_out(shape)) if own.read_out and reads_out else own
