"""The docstrings' examples run, and the public API's docstrings have all their sections."""

import ast
import dataclasses
import doctest
import inspect
import re
from functools import cached_property
from importlib import import_module
from types import FunctionType

import pytest

import qsubstr
from qsubstr.chips.chip_figures import ChipSuccess, DeviceCost
from qsubstr.core.resources import CIRCUIT_FIGURES, WithFigures
from qsubstr.core.sequences import Named
from qsubstr.stats.rate import Rate
from reference import ROOT

SOURCES = ROOT / "solvers"
SLOW = {"qsubstr.suite.bench.bench", "qsubstr.suite.bench.results"}  # each starts a process

PUBLIC = [getattr(qsubstr, name) for name in qsubstr.__all__]
# The classes that users get from the public functions, and never make themselves.
RETURNED = [ChipSuccess, DeviceCost, Named, Rate] + [
    getattr(import_module(f"qsubstr.{module}"), name)
    for module, name in (
        ("api.exact_figures", "ExpectedCost"),
        ("api.verify", "Verified"),
        ("costs.crossover", "Crossover"),
        ("costs.logical", "Estimate"),
        ("costs.physical", "Machine"),
        ("costs.physical", "Physical"),
        ("inputs.dataset", "Dataset"),
        ("outputs.trace", "Step"),
        ("outputs.trace", "Trace"),
    )
]
CLASSES = [*filter(inspect.isclass, PUBLIC), *RETURNED]


def docstrings(node, name):
    """Yield the dotted name and the docstring of a syntax node, and of all that it defines."""
    yield name, ast.get_docstring(node) or ""
    for child in node.body:
        if isinstance(child, ast.ClassDef | ast.FunctionDef):
            yield from docstrings(child, f"{name}.{child.name}")


def examples():
    """Yield a test case for each docstring of the package that has an example."""
    for path in sorted((SOURCES / "qsubstr").rglob("*.py")):
        if ">>>" not in (source := path.read_text(encoding="utf-8")):
            continue
        module = ".".join(path.relative_to(SOURCES).with_suffix("").parts).removesuffix(".__init__")
        for name, text in docstrings(ast.parse(source), module):
            if ">>>" in text:
                marks = [pytest.mark.slow] * (name in SLOW)
                yield pytest.param(module, name, text, id=name, marks=marks)


def members(kinds):
    """Return the public members of those kinds that qsubstr's own code gives to `CLASSES`."""
    found = {
        f"{base.__name__}.{name}": member
        for each in CLASSES
        for base in each.__mro__
        if base.__module__.startswith("qsubstr.")
        for name, member in vars(base).items()
        if isinstance(member, kinds) and not name.startswith("_")
        if name not in getattr(base, "__dataclass_fields__", ())  # a default may be a function
        if not getattr(member, "__module__", "").startswith("cirq")  # its metaclass adds methods
    }
    return [pytest.param(member, id=name) for name, member in found.items()]


def by_name(things):
    return [pytest.param(thing, id=thing.__name__) for thing in things]


def section(thing, title):
    """Return the indented text under a heading of the docstring, or "" if there is none."""
    found = re.search(rf"^{title}:\n((?:    .*\n|\n)+)", inspect.getdoc(thing) + "\n", re.MULTILINE)
    return found[1] if found else ""


def explained(thing, title):
    """Return the names that have an entry under a heading of the docstring, in their order."""
    return re.findall(r"^    (\w+): \S", section(thing, title), re.MULTILINE)


def parameters(function):
    return [name for name in inspect.signature(function).parameters if name != "self"]


def assert_errors_and_example(thing):
    says_none = "raises no errors of its own" in " ".join(thing.__doc__.split())
    assert bool(explained(thing, "Raises")) != says_none
    assert ">>> import qsubstr" in section(thing, "Examples")


# conftest.py knows the example that needs qdk by its name, and skips it without qdk, except in CI.
@pytest.mark.parametrize(("module", "name", "text"), list(examples()))
def test_the_example_prints_what_it_shows(module, name, text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # An example that imports qsubstr is for users to copy, so it gets none of its module's names.
    names = {} if ">>> import qsubstr" in text else dict(vars(import_module(module)))
    example, report = doctest.DocTestParser().get_doctest(text, names, name, module, 0), []
    outcome = doctest.DocTestRunner(verbose=False).run(example, out=report.append)
    assert outcome.attempted > 0
    assert not outcome.failed, "".join(report)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "function",
    by_name(each for each in PUBLIC if not inspect.isclass(each)) + members(FunctionType),
)
def test_a_public_function_or_method_has_its_arguments_result_errors_and_example(function):
    assert explained(function, "Args") == parameters(function)
    assert section(function, "Returns")
    assert_errors_and_example(function)


@pytest.mark.parametrize("public", by_name(filter(inspect.isclass, PUBLIC)))
def test_a_public_class_has_its_errors_and_an_example(public):
    assert_errors_and_example(public)


@pytest.mark.parametrize("owner", by_name(CLASSES))
def test_a_class_explains_each_field_or_argument(owner):
    if owner in RETURNED:
        assert section(owner, "Attributes")
    if dataclasses.is_dataclass(owner):
        fields = {field.name for field in dataclasses.fields(owner)}
        # Such a class gets its figures from `Resources`, so adding one must need no edit there.
        inherited = set(CIRCUIT_FIGURES) if issubclass(owner, WithFigures) else set()
        named = set(explained(owner, "Attributes"))
        assert fields - inherited <= named <= fields | set(dir(owner))
    elif "__init__" in vars(owner):
        assert explained(owner, "Args") == parameters(owner.__init__)


@pytest.mark.parametrize("attribute", members(property | cached_property))
def test_a_public_property_has_a_docstring(attribute):
    assert attribute.__doc__


def test_the_package_docstring_lists_every_folder():
    folders = {path.parent.name for path in (SOURCES / "qsubstr").glob("*/__init__.py")}
    assert set(re.findall(r"^ *(\w+)/  ", qsubstr.__doc__, re.MULTILINE)) == folders
