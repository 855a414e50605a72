"""Benchmarks of run time, peak memory and the use of threads.

For a quantum solver, the time is that of simulating it.
"""

import gzip
import subprocess
import sys
import time
from collections.abc import Callable
from functools import cache, partial
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

import qsubstr

from .cases import (
    BITSLICE,
    NAMED_SIMULATORS,
    ON_SDK_SIMULATORS,
    READ_BACK,
    cases,
    classical,
    listed,
    offered,
    solving,
)
from .circuits import SDKS, iteration
from .data import only
from .suite import Figures, _Suite, tracked

# Each classical solver on an input for which a user would choose it.
_CLASSICAL = [
    *cases(["genome-2000000"], ["kmer"], ["lcs"]),
    *cases(["genome-2000000"], ["manacher"], ["lps"]),
    *cases(["mt"], ["suffix-array", "dp"], ["lcs"]),
    *cases(["mt-4000"], ["suffix-tree"], ["lcs"]),
]
_loaded: set[str] = set()  # the cases whose simulator this process has imported


class _Timed:
    """The base class of timed suites, whose `setup` stores the call to be measured in `work`."""

    param_names = ("case",)
    version = "1"
    # One call per sample, since `setup` must run before each, and few samples, since it is slow.
    number, repeat, rounds, warmup_time, timeout = 1, (1, 5, 1.0), 1, 0.0, 300
    work: Callable[[], object]
    seeds = count()  # each sample has the next, so that no time depends on one seed


@cache
def _warm(solver: str) -> None:
    """Load a solver's libraries and compiled code, once in a process, so that this is not timed."""
    qsubstr.solvers()[solver].warm()


class _Solving(_Timed):
    """The base class of suites that measure one whole run of a solver, each with its own seed."""

    def setup(self, case: str) -> None:
        solve = solving(case.split()[0], case, seed=next(self.seeds))
        _warm(case.split()[2])
        self.work = partial(solve, *only(case).inputs)
        if "simulator=" in case and case not in _loaded:
            _loaded.add(case)
            self.work()


class Solve(_Solving):
    """Measures the time that each solver takes for a whole run, on each problem that it solves.

    All the LPS solvers also run on one shared input of 7 symbols, so that they can be compared.
    """

    params = listed(
        _CLASSICAL,
        cases(["unrelated-500000", "repeats-50000"], ["kmer"], ["lcs"]),
        cases(["genome-2000000"], ["kmer strand=both mask=N"], ["lcs"]),
        cases(["mt-4000"], ["suffix-tree", "dp"], ["lps"]),
        cases(["mt-4000"], BITSLICE),
        cases(["random-4-1023"], ["network"], ["lcs"]),
        cases(["mt-4000"], ["le-gall-seddighin"]),
        cases(["mt-255"], ["bitslice paper+bisect"], ["lcs"]),
        cases(["random-4-15"], [f"{BITSLICE[0]} noise=0.002 herald=true"], ["lcs"]),
        cases(["random-2-3"], ON_SDK_SIMULATORS, ["lcs"]),
        cases(["random-2-7"], NAMED_SIMULATORS, ["lps"]),
        cases(["mt[:63]"], READ_BACK, ["lcs"]),
        [case for case in classical("random-2-7") if case.startswith("lps")],
        cases(["random-2-7"], ["network", *BITSLICE, *ON_SDK_SIMULATORS, *READ_BACK], ["lps"]),
    )

    def time_solve(self, case: str) -> None:
        self.work()


class Memory(_Solving):
    """Measures the peak memory of a process that makes one whole run, imports included."""

    params = listed(
        _CLASSICAL,
        cases(["mt"], BITSLICE, ["lcs"]),
        cases(["random-2-3"], ON_SDK_SIMULATORS, ["lcs"]),
    )

    def peakmem_solve(self, case: str) -> None:
        self.work()


class Stages(_Timed):
    """Measures the time to convert one search circuit to Qiskit or Cirq, or to simulate it.

    The simulation is qsubstr's own, on several threads.
    """

    params = listed(
        cases(["random-4-15"], [f"to_{sdk} shallow" for sdk in SDKS], ["lcs"]),
        cases(["mt"], ["simulate shallow"], ["lcs"]),
    )

    def setup(self, case: str) -> None:
        stage = case.split()[2].replace("simulate", "probabilities")
        getattr(qsubstr.search_circuit("lps", "a" * 7, length=1), stage)()  # imports the SDK
        if stage == "probabilities":
            _warm("bitslice")
        self.work = getattr(iteration(case), stage)

    def time_stage(self, case: str) -> None:
        self.work()


class Threads(_Suite):
    """Measures how well the simulator spreads a large circuit over threads.

    The result is the calling thread's share of the processor time, which is 1 if it works alone.
    Unlike a time, this hardly moves when another process takes a core.
    """

    params = listed(cases(["mt"], ["simulate shallow"], ["lcs"]))
    track_share = tracked("share", "of the processor time", margin=1.25, clocked=True)

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        built, shares = iteration(case), []
        for _ in range(6):
            own, whole = time.thread_time(), time.process_time()
            built.probabilities()
            shares.append((time.thread_time() - own) / (time.process_time() - whole))
        return {"share": sorted(shares[1:])[2]}


class Compile(_Timed):
    """Measures the time that Qiskit and Cirq take to compile a circuit for a grid of qubits.

    Qiskit gets a whole Grover iteration. Cirq would take a second for that, so it gets only the
    operator that rotates the text (ROT).
    """

    params = listed(cases(["random-2-3"], ["qiskit narrow grid", "cirq narrow rot grid"], ["lps"]))

    def setup(self, case: str) -> None:
        problem, _, sdk, circuit, *part, chip = case.split()
        built, (inputs, length) = iteration(case), only(case)
        if part:
            built = qsubstr.build_circuit(
                problem, *inputs, part=part[0], length=length, circuit=circuit
            )
        _warm(sdk)
        self.work = partial(offered(built, "on_device", sdk=sdk), chip)

    def time_compile(self, case: str) -> None:
        self.work()


class Read(_Timed):
    """Measures the time that `qsubstr.read` takes on one long sequence, in three file formats."""

    params = listed(cases(["genome-2000000"], ["fa.gz", "gb", "txt"], ["lps"]))

    def setup(self, case: str) -> None:
        self.work = partial(offered(qsubstr, "read"), Path(_folder(case).name, "input"))

    def time_read(self, case: str) -> None:
        self.work()


@cache
def _folder(case: str) -> "TemporaryDirectory[str]":
    """Return a temporary folder whose file "input" holds the case's sequence, in its format."""
    (text,), kind = only(case).inputs, case.split()[2]
    lines = {at: text[at : at + 60] for at in range(0, len(text), 60)}
    if kind == "gb":
        numbered = "".join(f"{at + 1:>9} {line.lower()}\n" for at, line in lines.items())
        text = f"LOCUS       made {len(text)} bp    DNA     linear\nORIGIN\n{numbered}//\n"
    elif kind == "fa.gz":
        text = "\n".join([">made", *lines.values()])
    folder = TemporaryDirectory()
    content = gzip.compress(text.encode(), 1) if kind.endswith(".gz") else text.encode()
    Path(folder.name, "input").write_bytes(content)
    qsubstr.read(Path(folder.name, "input"))  # imports the parser
    return folder


class Command(_Timed):
    """Measures the command line's start-up time, by running it on an input of a few symbols.

    The `manacher` case also includes loading Numba's compiled code.
    """

    params = listed(["lcs random-2-7 suffix-array", "lps random-2-7 manacher"])

    def setup(self, case: str) -> None:
        problem, _, solver = case.split()
        command = problem, "--strings", *only(case).inputs, "--solver", solver
        _command_once(*command)
        self.work = partial(_command, *command)

    def time_command(self, case: str) -> None:
        self.work()


def _command(*arguments: str) -> None:
    """Run the `qsubstr` command in a new process, and raise an error if it fails."""
    subprocess.run([sys.executable, "-m", "qsubstr", *arguments], capture_output=True, check=True)


_command_once = cache(_command)  # the first leaves bytecode and compiled code for the others
