"""The rules that keep the tree readable. `make lint` checks the order of the layers."""

import ast
import graphlib
from collections import Counter, defaultdict
from pathlib import Path

import pytest

import qsubstr
from reference import ROOT

PACKAGE = ROOT / "solvers" / "qsubstr"


def parsed(folder):
    return {path: ast.parse(path.read_text()) for path in folder.rglob("*.py")}


TREES = parsed(PACKAGE)


def imported_folders(tree, root):
    """The folder of each file that is imported, also inside a function or only for its types."""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == root.name:
            for name in node.names:
                path = root.parent.joinpath(*node.module.split("."), name.name)
                yield next(each for each in (path, *path.parents) if each.is_dir())


@pytest.mark.parametrize("root", [PACKAGE, ROOT / "benchmarks"], ids=lambda root: root.name)
def test_no_folders_import_each_other(root):
    needs = defaultdict(set)
    for path, tree in parsed(root).items():
        needs[path.parent] |= set(imported_folders(tree, root)) - {path.parent}
    assert any(needs.values())
    graphlib.TopologicalSorter(needs).prepare()  # raises for a cycle, and names it


def test_no_two_files_or_classes_share_a_name():
    files = Counter(path.stem for path in TREES if not path.stem.startswith("_"))
    classes = Counter(
        node.name for tree in TREES.values() for node in tree.body if isinstance(node, ast.ClassDef)
    )
    assert [name for name, times in (files + classes).items() if times > 1] == []


def test_nothing_decides_from_a_solvers_name():
    """A comparison, a table or a prefix test has no built-in solver's name in it.

    Two solvers are named after their SDKs, which code may tell apart.
    """
    names, found = set(qsubstr.solvers()) - {"qiskit", "cirq"}, []
    for path, tree in TREES.items():
        for node in ast.walk(tree):
            keys = node.keys if isinstance(node, ast.Dict) else []
            tested = [node] if isinstance(node, ast.Compare) else filter(None, keys)
            for part in (part for each in tested for part in ast.walk(each)):
                if isinstance(part, ast.Constant) and part.value in names:
                    found.append(f"{Path(path).relative_to(PACKAGE)}:{part.lineno}")
    assert found == []
