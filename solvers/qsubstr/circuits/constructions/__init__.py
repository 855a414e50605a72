"""One file for each construction, named after it. `circuits/construction.py` says what it holds."""

from functools import cache
from importlib import import_module

from qsubstr.circuits.blueprint import FEATURES, Blueprint
from qsubstr.circuits.questions import Question, Shape, Starts
from qsubstr.core.plugins import UserConstruction, constructions
from qsubstr.core.settings import CIRCUITS
from qsubstr.core.task import PROBLEMS


def blueprint_of(given: object) -> Blueprint:
    """What a valid value of the setting `circuit` stands for."""
    if isinstance(given, str) and given in CIRCUITS:
        return _built_in(given)
    declared: Blueprint = (
        given if isinstance(given, UserConstruction) else constructions()[str(given)]
    ).declared
    return declared


@cache
def _built_in(name: str) -> Blueprint:
    declared: Blueprint = import_module(f"qsubstr.circuits.constructions.{name}").CONSTRUCTION
    assert declared.name == name, f"constructions/{name}.py declares {declared.name}"
    return declared


def supporting(feature: str) -> str:
    """The constructions that support it, as in "shallow or lean"."""
    *names, last = (name for name in CIRCUITS if feature in blueprint_of(name).supports)
    return f"{', '.join(names)} or {last}" if names else last


def unsupported(name: object, feature: str) -> str | None:
    """The refusal of a feature, worded to follow a subject. None if the construction has it."""
    if feature in (own := blueprint_of(name)).supports:
        return None
    if feature in PROBLEMS and own.read_out:
        return f"cannot use {name}, which has no oracle for {FEATURES[feature]}"
    return f"takes {FEATURES[feature]} only with {supporting(feature)} circuits, not {name}"


def blueprint_for(given: object, shape: Shape, question: Question) -> Blueprint:
    """Return the blueprint that builds this question's oracle in a run with that construction.

    A user's construction has only the search oracles, so one of ours reads positions out for it.
    """
    own = blueprint_of(given)
    reads_out = isinstance(question, Starts) or getattr(question, "starts", None) is not None
    return blueprint_of(own.read_out(shape)) if own.read_out and reads_out else own
