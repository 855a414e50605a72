"""This module turns a manifest's `[[data]]` table into the problem instances that it describes.

A *manifest* is the TOML file of a benchmark suite. An *instance* is a problem with its texts. A
*recipe* makes an instance on demand, so that a suite need not hold all of them in memory.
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
from qsubstr.inputs.dataset import Dataset
from qsubstr.inputs.files import read_all, read_as, sound
from qsubstr.inputs.generators import generate
from qsubstr.inputs.manifest import MAX_CASES, Entry


@dataclass(frozen=True)
class Recipe:
    """A problem instance that is not built yet. Calling `make` builds its texts.

    `seed` is the seed of a generated instance, and None for any other.
    """

    problem: str
    make: Callable[[], Dataset]
    seed: int | None = None


def recipes(entry: Entry, folder: Path, note: Note, *, announce: bool = False) -> list[Recipe]:
    """Return a `Recipe` for each problem instance that a manifest's `[[data]]` table describes.

    The table's files are read at once, with paths relative to `folder`, and any checksums that it
    gives are checked. With `announce`, a note tells the user each file's format.
    """
    if entry.generators:
        found = list(_generated(entry))
    else:
        found = list(_given(entry, *_texts(entry, folder, note, announce)))
    for problem in entry.expected:
        if sum(recipe.problem == problem for recipe in found) > 1:
            raise Error(
                f"expected.{problem} is one answer, but the table makes several instances.\n"
                "Give each its own [[data]] table, or leave the check to a second solver."
            )
    if entry.sha256 is not None:
        for dataset in (recipe.make() for recipe in found):
            for checksum in set(dataset.checksums) - {known.lower() for known in entry.sha256}:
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
    """Yield a recipe for each combination of generator, alphabet, size, seed and problem."""
    if not entry.sizes:
        raise Error("generators need sizes.\nAdd a line such as: sizes = [63, 255]")
    axes = entry.generators or [], entry.alphabets, entry.sizes, entry.seeds, entry.problems
    within_limit(math.prod(len(axis) for axis in axes))

    def make(kind: str, alphabet: int, size: int, seed: int, problem: str) -> Dataset:
        family = "-".join(filter(None, (entry.name, kind, str(alphabet))))
        name = f"{family}-{size}" + (f"-s{seed}" if seed else "")
        inputs = generate(kind, problem, size, alphabet, seed)
        return Dataset(name, problem, inputs, entry.expected.get(problem), family)

    for kind, alphabet, size, seed, problem in product(*axes):
        yield Recipe(problem, partial(make, kind, alphabet, size, seed, problem), seed)


def _given(entry: Entry, texts: dict[str, Text], aliases: dict[str, str]) -> Iterator[Recipe]:
    """Yield the recipes for texts that the user gave: each text for LPS, and each pair for LCS.

    The table `entry` may name the pairs, cut each text to a `window`, and ask for prefixes of
    several `sizes`. `aliases` has further names by which a pair may refer to a text.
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
        asked = ([n if n in texts else aliases.get(n, n) for n in pair] for pair in entry.pairs)
        named = [tuple(choose("name in pairs", n, texts) for n in pair) for pair in asked]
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


def _texts(
    entry: Entry, folder: Path, note: Note, announce: bool
) -> tuple[dict[str, Text], dict[str, str]]:
    """Return the literal strings of a `[[data]]` table, or the sequences in its files, by name.

    A sequence is named by its file's stem, or by its own name if the file has several. An ending of
    digits, as in "LGPL-2.1", is part of the stem. Manifests of earlier releases name such a file
    without it, so the second result gives today's name for each of those.
    """
    if entry.strings:
        return _distinct((text[:40], str(at), text) for at, text in enumerate(entry.strings, 1)), {}
    paths = dict.fromkeys(
        path for pattern in entry.files or [] for path in _matching(pattern, folder)
    )
    found: list[tuple[str, str, Text]] = []
    earlier: list[tuple[str, str, Text]] = []
    files = read_all(list(paths), entry.format, entry.encoding, lambda words: note(_as_keys(words)))
    if announce:
        note(f"read {read_as(files)}.")
    for path, file in zip(paths, files, strict=True):
        bare, records = Path(re.sub(r"\.(gz|bz2|xz)$", "", path.name)), file.records
        stem = bare.name if bare.suffix[1:].isdecimal() else bare.stem
        origin = f"{path.parent.name}/{path.name}"
        if entry.records and len(records) > 1:
            records = [file.pick(wanted, "records =") for wanted in entry.records]
        sound(records)
        own: list[tuple[str, Text]]  # a sequence's own name if that is to be used, and its text
        if entry.all_records:
            own = [("", Joined.of(records))]
        else:
            own = [(each.name * (len(file.records) > 1), each.text) for each in records]
        found += [(name or stem, origin, text) for name, text in own]
        earlier += [(name or bare.stem, origin, text) for name, text in own]
    texts = _distinct(found)
    return texts, dict(zip(_distinct(earlier), texts, strict=False))


def _as_keys(words: str) -> str:
    """Reword advice on the flags `--format` and `--encoding` as advice on a manifest's keys."""
    return re.sub(r"--(format|encoding) ([\w-]+)", r'\1 = "\2"', words)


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


def _matching(pattern: str, folder: Path) -> list[Path]:
    """Return the files that a path or glob pattern names, relative to `folder`.

    Raise `Error` if there are none, or if it names a folder.
    """
    pattern = pattern.replace("\\", "/")
    if not pattern.isprintable():
        raise Error(
            f"files: {pattern!r} holds an escape.\nWrite a Windows path in 'single quotes'."
        )
    if pattern.startswith("~/"):
        folder, pattern = Path.home(), pattern[2:]
    if (folder / pattern).is_dir():
        raise Error(f'files: {pattern!r} is a folder.\nWrite "{pattern.rstrip("/")}/*".')
    if (folder / pattern).exists():
        return [folder / pattern]
    paths = sorted(folder / p for p in glob.glob(pattern, root_dir=folder, recursive=True))
    if not (files := [path for path in paths if path.is_file()]):
        raise Error(f"files: nothing matches {pattern!r}.\nPaths start from the manifest's folder.")
    return files
