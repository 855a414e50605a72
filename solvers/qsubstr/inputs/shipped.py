"""The datasets and suites that come with qsubstr."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING
from warnings import warn

from qsubstr.core.dependencies import explaining_imports
from qsubstr.core.errors import Error, choose
from qsubstr.core.task import PROBLEMS
from qsubstr.inputs.dataset import Dataset

if TYPE_CHECKING:
    from qsubstr.inputs.manifest import Entry

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the folder inside the package. A checkout has it at the top.
FOLDER = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parents[1] / "datasets"


def suites() -> dict[str, Path]:
    """Return the path of the TOML file of each benchmark suite that comes with qsubstr, by name."""
    return {path.stem: path for path in sorted((FOLDER / "suites").glob("*.toml"))}


@cache
def catalogue() -> "dict[str, Entry]":
    """Return the description of each dataset that comes with qsubstr, by name.

    A description says which files or generator the inputs come from, and gives the known answers.
    """
    from qsubstr.inputs.manifest import read_manifest

    manifests = [read_manifest(FOLDER / name, warn) for name in ("real.toml", "families.toml")]
    return {
        e.name or f"{(e.generators or [])[0]}-{e.alphabets[0]}-{e.sizes[0]}": e
        for manifest in manifests
        for e in manifest.entries()
    }


@explaining_imports
def datasets() -> dict[str, tuple[str, ...]]:
    """List the datasets that come with qsubstr. This raises no errors of its own.

    Returns:
        A dict from each name that `dataset` accepts to the problems that the dataset is for.

    Examples:
        >>> import qsubstr
        >>> qsubstr.datasets()["mt-human"], qsubstr.datasets()["random-4-15"]
        (('lps',), ('lcs', 'lps'))
    """
    return {name: tuple(entry.expected) for name, entry in catalogue().items()}


@explaining_imports
def dataset(name: str, problem: str) -> Dataset:
    """Load a dataset that comes with qsubstr, and check it against its stored checksums.

    Args:
        name: One of the names that `datasets` lists.
        problem: "lcs" for the longest common substring, or "lps" for the longest palindromic one.

    Returns:
        A `Dataset` with the `inputs`, and the optimal length as `expected`.

    Raises:
        Error: The name or the problem is unknown, the dataset is not for that problem, or its data
            differ from their checksums.

    Examples:
        >>> import qsubstr
        >>> data = qsubstr.dataset("random-4-15", "lcs")
        >>> [len(text) for text in data.inputs]
        [15, 15]
        >>> qsubstr.lcs(*data.inputs).length == data.expected
        True
    """
    from qsubstr.inputs.recipes import recipes

    entry = catalogue()[choose("dataset", name, catalogue())]
    if choose("problem", problem, PROBLEMS) not in entry.expected:
        raise Error(f"the dataset {name} is for {', '.join(entry.expected)} only.")
    (recipe,) = recipes(entry.model_copy(update={"problems": [problem]}), FOLDER, warn)
    return replace(recipe.make(), name=name)
