"""This module turns a benchmark suite's sources of inputs into problem instances.

A suite's TOML file, its *manifest*, has a section headed `[[data]]` for each source, which is read
as an `Entry`. An *instance* is a problem with its texts. A *recipe* builds one instance on demand,
so that a suite need not hold all of them in memory.
"""

import glob
import math
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import combinations, product
from pathlib import Path

from qsubstr.core.errors import Error, Note, TooLarge, choose
from qsubstr.core.sequences import Joined, Text
from qsubstr.core.task import PROBLEMS
from qsubstr.inputs import file_names, record_names
from qsubstr.inputs.dataset import Dataset
from qsubstr.inputs.files import read_all, read_as, reworded
from qsubstr.inputs.generators import DISTINCT, MAX_DISTINCT, generate
from qsubstr.inputs.manifest import MAX_CASES, Entry
from qsubstr.inputs.picking import pick, sound
from qsubstr.inputs.table_instances import read_table


@dataclass(frozen=True)
class Recipe:
    """A problem instance that is not built yet. Calling `make` builds its texts.

    `seed` is the seed of a generated instance, and None for any other.
    """

    problem: str
    make: Callable[[], Dataset]
    seed: int | None = None


def recipes(entry: Entry, folder: Path, note: Note, *, announce: bool = False) -> list[Recipe]:
    """Return a `Recipe`, which builds a problem instance on demand, for each instance of `entry`.

    `entry` is one source of inputs in a benchmark suite. Its files are read at once, with paths
    relative to `folder`, and any checksums that it gives are checked. `note` shows the user any
    remarks, and with `announce` also each file's format.
    """

    def as_keys(words: str) -> None:
        note(reworded(words, " = "))

    try:
        if entry.generators:
            found = list(_generated(entry))
        elif entry.table:
            found = _rows(entry, folder, as_keys)
        else:
            found = list(_given(entry, *_texts(entry, folder, as_keys, announce)))
    except Error as fault:
        fault.args = (reworded(str(fault), " = "),)
        raise
    for problem in entry.expected:
        if sum(recipe.problem == problem for recipe in found) > 1:
            raise Error(
                f"expected.{problem} is one answer, but the table makes several instances.\n"
                "Give each its own [[data]] table, or leave the check to a second solver."
            )
    if entry.sha256 is not None:
        known = {each.lower() for each in entry.sha256}
        for dataset in (recipe.make() for recipe in found):
            for checksum in set(dataset.checksums) - known:
                raise Error(f"sha256: an input of {dataset.name} has changed.\nIt is {checksum}.")
    return found


def within_limit(cases: int) -> None:
    """Raise `TooLarge` if that many cases (runs of one solver) are too many for one suite."""
    if cases > MAX_CASES:
        raise TooLarge(
            f"that makes {cases:,} cases or more, and the limit is {MAX_CASES:,}.\n"
            "Use fewer pairs, sizes or seeds, or split the manifest."
        )


def _generated(entry: Entry) -> Iterator[Recipe]:
    """Yield a `Recipe` (a problem instance not yet built) for each synthetic input of `entry`.

    `entry` is one source of inputs in a benchmark suite. Each combination of its generators,
    alphabets, sizes, seeds and problems gives one instance.
    """
    if not entry.sizes:
        raise Error("generators need sizes.\nAdd a line such as: sizes = [63, 255]")
    axes = entry.generators or [], entry.alphabets, entry.sizes, entry.seeds, entry.problems
    within_limit(math.prod(len(axis) for axis in axes))

    if DISTINCT in axes[0] and max(entry.sizes) > MAX_DISTINCT:
        raise TooLarge(
            f"{DISTINCT} has letters for at most {MAX_DISTINCT:,} symbols, not "
            f"{max(entry.sizes):,}.\nUse smaller sizes."
        )

    def make(kind: str, alphabet: int, size: int, seed: int, problem: str) -> Dataset:
        family = "-".join(filter(None, (entry.name, kind, str(alphabet) * (kind != DISTINCT))))
        name = f"{family}-{size}" + (f"-s{seed}" if seed else "")
        inputs = generate(kind, problem, size, alphabet, seed)
        return Dataset(name, problem, inputs, entry.expected.get(problem), family)

    for kind, alphabet, size, seed, problem in product(*axes):
        if kind != DISTINCT or alphabet == entry.alphabets[0]:  # it has an alphabet of its own
            yield Recipe(problem, partial(make, kind, alphabet, size, seed, problem), seed)


def _rows(entry: Entry, folder: Path, note: Note) -> list[Recipe]:
    """Return a `Recipe` (a problem instance not yet built) for each row of a table file.

    `entry`, a benchmark suite's source of inputs, names the CSV, TSV or JSON Lines file and the
    columns that hold the texts. The path is relative to `folder`.
    """
    if not (columns := entry.columns):
        raise Error('table needs columns.\nAdd a line such as: columns = ["left", "right"]')
    (problem,) = (problem for problem, inputs in PROBLEMS.items() if inputs == len(columns))
    if problem not in entry.problems:
        raise Error(
            f"columns names the inputs of {problem}, which is not among the problems.\n"
            "Give two columns for lcs, or one for lps."
        )
    path, *others = _matching(str(entry.table), folder, "table")
    if others:
        raise Error("table matches several files.\nGive each its own [[data]] table.")
    rows = read_table(
        path,
        columns,
        id_column=entry.id_column,
        expected_column=entry.expected_column,
        encoding=entry.encoding,
        note=note,
    )
    family = entry.name or "table"
    return [
        Recipe(problem, partial(Dataset, row.name, problem, row.texts, row.expected, family))
        for row in rows
    ]


def _given(entry: Entry, texts: dict[str, Text], aliases: dict[str, str]) -> Iterator[Recipe]:
    """Yield a `Recipe` (a problem instance not yet built) for each LPS text and each LCS pair.

    `texts` are the user's own, by name. `entry`, the benchmark suite's description of them, may
    name the pairs, cut each text to a `window`, and ask for prefixes of several `sizes`. `aliases`
    maps further names that a pair may use to the keys of `texts`.
    """
    if entry.all_records and (entry.window or entry.sizes):
        raise Error("window and sizes cut one sequence, so they do not go with all_records.")
    start, stop = entry.window or (0, None)
    for name, text in texts.items():
        if stop is not None and not start < stop <= len(text):
            raise Error(f"window: [{start}, {stop}] is not within the {len(text):,} of {name!r}.")
    groups: dict[str, list[tuple[str, ...]]] = {"lps": [(name,) for name in texts], "lcs": []}
    if "lcs" in entry.problems:
        within_limit((len(entry.pairs) or math.comb(len(texts), 2)) * max(1, len(entry.sizes)))
        named = [tuple(_meant(name, texts, aliases) for name in pair) for pair in entry.pairs]
        groups["lcs"] = named or list(combinations(texts, 2))
        if not groups["lcs"] and entry.problems == ["lcs"]:
            raise Error("lcs needs two sequences, and the table has one.")

    def make(problem: str, names: tuple[str, ...], size: int | None) -> Dataset:
        name = " ".join(filter(None, (entry.name, " vs ".join(names))))
        if entry.name and len(groups[problem]) == 1:
            name = entry.name
        inputs = tuple(
            texts[each] if entry.all_records else texts[each][start:stop][:size] for each in names
        )
        family = entry.name or ("files" if entry.files else "strings")
        name += "" if size is None else f" [:{size}]"
        return Dataset(name, problem, inputs, entry.expected.get(problem), family)

    whole: list[int | None] = [None]
    for problem in entry.problems:
        within_limit(len(groups[problem]) * len(entry.sizes))
        for names, size in product(groups[problem], [*entry.sizes] or whole):
            yield Recipe(problem, partial(make, problem, names, size))


def _meant(name: str, texts: dict[str, Text], aliases: dict[str, str]) -> str:
    """Return the key of `texts` that a user means by `name`, in a suite's list of pairs to compare.

    The name may be a key, one of the `aliases` for a key, or a short form that fits exactly one
    key. Any other raises `Error`.
    """
    if name in texts or name in aliases:
        return name if name in texts else aliases[name]
    fitting = record_names.fitting(name, known := list(texts))
    return known[fitting[0]] if len(fitting) == 1 else choose("name in pairs", name, texts)


def _texts(
    entry: Entry, folder: Path, note: Note, announce: bool
) -> tuple[dict[str, Text], dict[str, str]]:
    """Return the texts of one source of inputs in a benchmark suite, by name, and their aliases.

    The texts are the literal strings of `entry`, or the sequences in its files, whose paths are
    relative to `folder`. With `announce`, `note` tells the user each file's format.

    A sequence is named after its file without known endings, or by its own name if the file has
    several. Suites written for earlier releases use names with any ending cut off, such as "LGPL-2"
    for "LGPL-2.1". The aliases map each such name to the text's key.
    """
    if entry.strings:
        return _distinct((text[:40], str(at), text) for at, text in enumerate(entry.strings, 1)), {}
    paths = dict.fromkeys(
        path for pattern in entry.files or [] for path in _matching(pattern, folder, "files")
    )
    found: list[tuple[str, str, Text]] = []
    earlier: list[tuple[str, str, Text]] = []
    files = read_all(list(paths), entry.format, entry.encoding, note)
    if announce:
        note(f"read {read_as(files)}.")
    for path, file in zip(paths, files, strict=True):
        stem, records = file_names.stem(path), file.records
        cut = Path(re.sub(r"\.(gz|bz2|xz)$", "", path.name)).stem
        origin = f"{path.parent.name}/{path.name}"
        if entry.records and max(len(records), len(file.segments)) > 1:
            records = [pick(file, wanted, "records =") for wanted in entry.records]
        sound(records)
        own: list[tuple[str, Text]]  # a sequence's own name if that is to be used, and its text
        if entry.all_records:
            own = [("", Joined.of(records))]
        else:
            several = max(len(file.records), len(records)) > 1
            own = [(each.name * several, each.text) for each in records]
        found += [(name or stem, origin, text) for name, text in own]
        earlier += [(name or cut, origin, text) for name, text in own]
    texts = _distinct(found)
    return texts, dict(zip(_distinct(earlier), texts, strict=False))


def _distinct(found: Iterable[tuple[str, str, Text]]) -> dict[str, Text]:
    """Return the texts by unique names, given the (name, origin, text) of each.

    A name that is already taken gets the text's origin added, and then a number if need be.
    """
    texts: dict[str, Text] = {}
    for name, origin, text in found:
        if name in texts:
            name = f"{name} ({origin})"
        texts[f"{name} {len(texts) + 1}" if name in texts else name] = text
    return texts


def _matching(pattern: str, folder: Path, key: str) -> list[Path]:
    """Return the files that a path or glob pattern names, relative to `folder`.

    Raise `Error` if there are none, or if the pattern names a folder. The message starts with
    `key`, under which the pattern stands in the benchmark suite's TOML file.
    """
    pattern = pattern.replace("\\", "/")
    if not pattern.isprintable():
        raise Error(
            f"{key}: {pattern!r} holds an escape.\nWrite a Windows path in 'single quotes'."
        )
    if pattern.startswith("~/"):
        folder, pattern = Path.home(), pattern[2:]
    if (folder / pattern).is_dir():
        raise Error(f'{key}: {pattern!r} is a folder.\nWrite "{pattern.rstrip("/")}/*".')
    if (folder / pattern).exists():
        return [folder / pattern]
    paths = sorted(folder / p for p in glob.glob(pattern, root_dir=folder, recursive=True))
    if not (files := [path for path in paths if path.is_file()]):
        raise Error(f"{key}: nothing matches {pattern!r}.\nPaths start from the manifest's folder.")
    return files
