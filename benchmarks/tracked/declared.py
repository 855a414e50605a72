"""The lists of oracle constructions and circuit resources, as this checkout declares them.

asv needs the same benchmarks for every commit that it measures, and the installed `qsubstr` may be
an old one. So the lists are read from the checkout's own files, without importing the package.
"""

import ast
import re
import runpy
from pathlib import Path
from typing import Any

_CORE = Path(__file__).parents[2] / "solvers" / "qsubstr" / "core"
_LISTED = re.search(r"^CIRCUITS = (\([^)]*\))", (_CORE / "settings.py").read_text("utf-8"), re.M)
assert _LISTED is not None
CIRCUITS: tuple[str, ...] = tuple(sorted(ast.literal_eval(_LISTED[1])))
FIGURES: dict[str, Any] = runpy.run_path(str(_CORE / "resources.py"))["CIRCUIT_FIGURES"]
