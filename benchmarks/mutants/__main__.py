"""Plant random faults in copies of qsubstr, and count how many the regression check catches.

A mutant is a copy with one small edit. It is harmful if real runs then fail, give wrong answers or
figures, or cost more. Each harmful mutant goes through the benchmarks and rules of `make regress`,
up to the first result that got worse. Mutants that make runs fail are easy to catch, so mutants are
drawn until 40 (by default) are wrong or more expensive. Harm is judged from times that are not
taken alternately, so a classical solver counts as more expensive only at twice the time.
"""

import argparse
import json
import random
import resource
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import chain, islice, zip_longest
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.common.catalogue import Key, selected
from benchmarks.common.commands import exit_with
from benchmarks.common.commits import ROOT, Refused
from benchmarks.common.verdicts import Pair, is_clocked, judge, verdict
from benchmarks.mutants.operators import Mutant, mutants
from benchmarks.regress.comparison import compare
from benchmarks.regress.side import Side, Tree

PACKAGE = Path("solvers", "qsubstr")
# Each area's files, and a word of the cases that are likeliest to show its faults.
AREAS = {
    "searches": (["search/[!n]*.py"], "bitslice"),
    "circuits": (["circuits/[!dh]*.py", "circuits/[!n]*/**/*.py"], "bitslice"),
    "network": (["circuits/network/*.py", "search/network_search.py"], "network"),
    "counting": (["circuits/depth.py", "search/backend.py", "adapters/network.py"], "Recount"),
    "estimates": (
        ["costs/calls.py", "costs/logical.py", "costs/pieces.py"],
        "Estimate|Extra",
    ),
    "emulation": (["emulation/*.py", "costs/query_prices.py"], "le-gall"),
    "rivals": (
        [f"costs/{n}.py" for n in ("block_scan", "sampled_sort", "sieve", "skipping", "word_*")],
        "Rivals",
    ),
    "heralds": (["circuits/heralds.py", "simulator/trajectories.py"], "herald"),
    "lowerings": (["sdk/to_*.py"], "(qiskit|cirq)"),
    "classical": (["adapters/classical/*.py", "system/suffix*.py"], "(dp|kmer|manacher|suffix)"),
}
_SOUND = Tree(ROOT, "the working tree")
_TARGET = 0.95
_PATIENCE = 40.0  # seconds, several times what a sound package needs
_MEMORY = 6 << 30


def main() -> int:
    """Test mutants, and return 0 if the regression check catches 95% of the harmful ones, else 1.

    It must reach that share both among all harmful mutants, and among those whose runs do not fail
    but are wrong or more expensive.
    """
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--harmful", type=int, default=40, help="wrong or costlier ones to find")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--area", action="append", choices=AREAS, help="by default, all")
    arguments = parser.parse_args()
    areas = arguments.area or list(AREAS)
    resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, resource.getrlimit(resource.RLIMIT_AS)[1]))
    tally, named = Counter[str](), Counter[str]()
    with ThreadPoolExecutor(max(1, arguments.jobs)) as pool:
        print("Measuring the sound package.", file=sys.stderr, flush=True)
        figures = pool.submit(_sound_figures)
        runs = {area: pool.submit(_judged, _SOUND, area, arguments.seed, "") for area in areas}

        def tried(drawn: tuple[str, Mutant]) -> tuple[Mutant, str | None, str | None]:
            """Return the mutant, the harm it does, and the benchmark that caught it, if any."""
            area, mutant = drawn
            with TemporaryDirectory() as folder:
                tree = _mutated(Path(folder), mutant)
                harm = _harm(tree, area, arguments.seed, runs[area].result())
                return mutant, harm, harm and _named(tree, area, figures.result())

        drawn = _drawn(arguments.seed, areas)
        # A mutant that makes runs fail is easy to catch, so those do not count towards the number.
        while (missing := arguments.harmful - tally["wrong"] - tally["dearer"]) > 0:
            if not (batch := list(islice(drawn, max(2 * missing, arguments.jobs)))):
                break
            for mutant, harm, by in pool.map(tried, batch):
                kind = harm.partition(":")[0] if harm else "harmless"
                tally[kind], named[kind] = tally[kind] + 1, named[kind] + bool(by)
                fate = f"{harm}\n    {f'named by {by}' if by else 'MISSED'}" if harm else kind
                print(f"{mutant}\n    {fate}", flush=True)
    harmless = tally.pop("harmless", 0)
    kinds = ", ".join(f"{named[kind]} of {count} {kind}" for kind, count in sorted(tally.items()))
    print(f"\n`make regress` named {named.total()} of {tally.total()} harmful mutants ({kinds}).")
    print(f"{harmless} more did no harm that real runs showed, or did not import.")
    quiet = [sum(counts[kind] for kind in ("wrong", "dearer")) for counts in (named, tally)]
    return int(named.total() < _TARGET * tally.total() or quiet[0] < _TARGET * quiet[1])


def _drawn(seed: int, areas: list[str]) -> Iterator[tuple[str, Mutant]]:
    """Yield (area of the code, mutant) pairs: the areas in turn, each shuffled by `seed`."""
    draw, queues = random.Random(seed), []
    for area in areas:
        patterns, _ = AREAS[area]
        paths = sorted(path for pattern in patterns for path in (ROOT / PACKAGE).glob(pattern))
        files = [path.relative_to(ROOT / PACKAGE) for path in paths]
        found = [(area, mutant) for file in files for mutant in mutants(ROOT / PACKAGE, file)]
        queues.append(draw.sample(found, len(found)))
    return filter(None, chain.from_iterable(zip_longest(*queues)))


def _mutated(folder: Path, mutant: Mutant) -> Tree:
    """Copy the package into `folder`, apply the mutant's edit, and return the copy."""
    shutil.copytree(ROOT / PACKAGE, folder / PACKAGE)
    (folder / "datasets").symlink_to(ROOT / "datasets")
    mutant.apply(folder / PACKAGE)
    return Tree(folder, "the mutant", patience=_PATIENCE)


def _judged(tree: Tree, area: str, seed: int, sound: str) -> str:
    """Run test inputs through one copy of qsubstr in a child process, and return its JSON report.

    The child is `benchmarks.mutants.harm`, and `area` is the part of the code to exercise. If
    `sound` is empty, the report lists the runs. If `sound` is that report for the unmutated
    package, the result says how this copy's runs are worse, if they are.
    """
    command = [tree.python, "-P", "-m", "benchmarks.mutants.harm", area, str(seed)]
    return subprocess.check_output(
        command,
        input=sound,
        text=True,
        env=tree.environment,
        timeout=tree.patience,
        stderr=subprocess.DEVNULL,
    )


def _harm(tree: Tree, area: str, seed: int, sound: str) -> str | None:
    """Describe how a mutated package harms real runs, or return None if it does not.

    A mutant that cannot even be imported is no test of the regression check, and counts as
    harmless.
    """
    try:
        harm: str | None = json.loads(_judged(tree, area, seed, sound))
    except subprocess.TimeoutExpired:
        return "fails: it hangs"
    except subprocess.CalledProcessError as fault:
        return "fails: its process dies" if fault.returncode < 0 else None
    return harm


def _sound_figures() -> dict[Key, float]:
    """Return the unmutated package's repeatable benchmark results. Raise `Refused` if one fails."""
    with closing(Side(_SOUND)) as side:
        found = {key: side.figure(key) for key in selected(".") if not is_clocked(key[0])}
    if failed := [key for key, value in found.items() if isinstance(value, str)]:
        raise Refused(f"{failed[0]} fails with no mutant: {found[failed[0]]}")
    return {key: value for key, value in found.items() if isinstance(value, float)}


def _named(tree: Tree, area: str, sound: dict[Key, float]) -> str | None:
    """Return the first benchmark case that gets worse on a mutated package, or None if none does.

    `sound` holds the unmutated results. A failure probability is judged only after the other
    repeatable results, since less depth can excuse its rise. Times and memory are measured last.
    """
    likely, pairs = set(selected(AREAS[area][1])), {}
    with closing(Side(tree)) as side:
        for key in sorted(sound, key=lambda key: (key not in likely, "runs." not in key[0])):
            value = side.figure(key)
            pairs[key] = Pair(sound[key], "skipped" if value is None else value)
            if verdict(key, pairs[key]) == "worse" and "Odds" not in key[0]:
                return " ".join(key)
    if not any(change.verdict == "worse" for change in judge(pairs)):
        pairs |= compare(tree, [_SOUND], [key for key in selected(".") if is_clocked(key[0])])[0]
    return next((" ".join(c.key) for c in judge(pairs) if c.verdict == "worse"), None)


if __name__ == "__main__":
    exit_with(main)
