"""The *context* of a measurement: the processor, and the versions of Python and key packages.

These can change a benchmark's result although the commit is the same.
"""

import json
import re
import subprocess
from typing import NamedTuple

from qsubstr.suite.environment import machine

RECORDED = (
    "python",
    "qiskit",
    "qiskit-aer",
    "cirq-core",
    "qsimcirq",
    "numpy",
    "numba",
    "pydivsufsort",
)
# An earlier folder on the path hides a later one's package of the same name.
_LIST = """
import importlib.metadata, json, platform
found = {d.name: d.version for d in reversed(list(importlib.metadata.distributions())) if d.name}
print(json.dumps(found | {"python": platform.python_version()}))
"""


class Context(NamedTuple):
    """The processor and the package versions that a benchmark result was measured with.

    A result that was stored without a context gets the processor that asv noted, and no versions.
    """

    processor: str
    versions: tuple[tuple[str, str], ...] = ()

    def differences(self, later: "Context") -> dict[str, str]:
        """Describe how the processor and the package versions changed from here to `later`.

        The result has the key "dependency" if a version changed, and "machine" if the processor
        did. A version that is unknown on either side counts as unchanged.
        """
        old = dict(self.versions)
        moved = [f"{n} {old[n]} → {v}" for n, v in later.versions if old.get(n, v) != v]
        found = {"dependency": ", ".join(moved)} if moved else {}
        if self.processor != later.processor:
            found["machine"] = f"{self.processor} → {later.processor}"
        return found


def current(python: str) -> Context:
    """Return this machine's processor, with the package versions of the interpreter `python`."""
    has, host = installed(python), machine()
    versions = tuple((name, has[name]) for name in RECORDED if name in has)
    return Context(processor(str(host["cpu"]), host["cores"]), versions)


def processor(model: str, cores: object) -> str:
    """Return the description of a processor that is stored with results: its model and cores."""
    return f"{model}, {cores} cores"


def installed(python: str) -> dict[str, str]:
    """Return the version of each package that the interpreter `python` finds, and its own."""
    listed = subprocess.run([python, "-P", "-c", _LIST], capture_output=True, check=True).stdout
    return {canonical(name): version for name, version in json.loads(listed).items()}


def canonical(package: str) -> str:
    """Normalise a package's name as pip does, and expand short names such as "aer"."""
    name = re.sub(r"[-_.]+", "-", package).lower()
    return {"cirq": "cirq-core", "aer": "qiskit-aer", "qsim": "qsimcirq"}.get(name, name)
