"""`lcs` and `lps` name the solvers that they left out, and the seed that they drew."""

import re

from qsubstr.dispatch import registry
from reference import lines

BITSLICE = "lps", "--strings", "xabbay", "--solver", "bitslice", "--json"


def named(notes, reason):
    """Return the solvers that the notes list as left out for this reason."""
    found = re.search(rf"left out as [^:]*{reason}[^:]*: ([^.]*)\.", notes)
    return found[1].split(", ") if found else []


def test_every_solver_runs_or_is_named_once(run):
    done = run("lcs", "--strings", "GATTACA" * 9, "CATTAG" * 9, "--seed", 0, "--json")
    ran = [record["solver"] for record in lines(done.stdout)]
    slow, too_large = named(done.stderr, "slow"), named(done.stderr, "too large")
    assert {"qiskit", "cirq"} <= set(too_large)
    solvers = [name for name, each in registry.solvers().items() if "lcs" in each.problems]
    assert sorted(ran + slow + too_large) == sorted(solvers)


def test_the_drawn_seed_repeats_the_run(run):
    first = run(*BITSLICE)
    (seed,) = re.findall(r"--seed (\d+) repeats this run", first.stderr)
    again = run(*BITSLICE, "--seed", seed)
    assert lines(again.stdout)[0]["quantum"] == lines(first.stdout)[0]["quantum"]
    assert "seed" not in again.stderr


def test_a_named_classical_solver_gets_neither_note(run):
    assert run("lps", "--strings", "xabbay", "--solver", "suffix-tree").stderr == ""
