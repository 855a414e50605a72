"""The *context* of a measurement: all that can move a figure, apart from the commit."""

import json
import re
import subprocess
from typing import NamedTuple

from qsubstr.suite.environment import machine

RECORDED = ("python", "qiskit", "qiskit-aer", "cirq-core", "numpy", "numba", "pydivsufsort")
# An earlier folder on the path hides a later one's package of the same name.
_LIST = """
import importlib.metadata, json, platform
found = {d.name: d.version for d in reversed(list(importlib.metadata.distributions())) if d.name}
print(json.dumps(found | {"python": platform.python_version()}))
"""


class Context(NamedTuple):
    """Results from before contexts were recorded have asv's processor, and no versions."""

    processor: str
    versions: tuple[tuple[str, str], ...] = ()

    def differences(self, later: "Context") -> dict[str, str]:
        """What changed, in words, under `dependency` and `machine`. Unknown is no change."""
        old = dict(self.versions)
        moved = [f"{n} {old[n]} → {v}" for n, v in later.versions if old.get(n, v) != v]
        found = {"dependency": ", ".join(moved)} if moved else {}
        if self.processor != later.processor:
            found["machine"] = f"{self.processor} → {later.processor}"
        return found


def current(python: str) -> Context:
    """This processor, and the versions that this Python has."""
    has, host = installed(python), machine()
    versions = tuple((name, has[name]) for name in RECORDED if name in has)
    return Context(processor(str(host["cpu"]), host["cores"]), versions)


def processor(model: str, cores: object) -> str:
    """As a context names it."""
    return f"{model}, {cores} cores"


def installed(python: str) -> dict[str, str]:
    """The version of each package that this Python finds."""
    listed = subprocess.run([python, "-P", "-c", _LIST], capture_output=True, check=True).stdout
    return {canonical(name): version for name, version in json.loads(listed).items()}


def canonical(package: str) -> str:
    """A package's name as pip compares it. Cirq's and Aer's short names are taken too."""
    name = re.sub(r"[-_.]+", "-", package).lower()
    return {"cirq": "cirq-core", "aer": "qiskit-aer"}.get(name, name)
