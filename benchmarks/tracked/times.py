"""Time, threads and peak memory. For a quantum solver the time is that of simulating it."""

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


class _Timed:
    """`setup` leaves the call to time in `work`."""

    param_names = ("case",)
    version = "1"
    # One call per sample, since `setup` must run before each, and few samples, since it is slow.
    number, repeat, rounds, warmup_time, timeout = 1, (1, 5, 1.0), 1, 0.0, 300
    work: Callable[[], object]
    seeds = count()  # each sample has the next, so that no time is one seed's luck


@cache
def _warm(solver: str) -> None:
    qsubstr.solvers()[solver].warm()


class _Solving(_Timed):
    def setup(self, case: str) -> None:
        solve = solving(case.split()[0], case, seed=next(self.seeds))
        _warm(case.split()[2])
        self.work = partial(solve, *only(case).inputs)


class Solve(_Solving):
    """Every solver on each of its problems. All that solve LPS meet on 7 symbols."""

    params = listed(
        _CLASSICAL,
        cases(["unrelated-500000", "repeats-50000"], ["kmer"], ["lcs"]),
        cases(["genome-2000000"], ["kmer strand=both mask=N"], ["lcs"]),
        cases(["mt-4000"], ["suffix-tree", "dp"], ["lps"]),
        cases(["mt-4000"], BITSLICE),
        cases(["random-4-1023"], ["network"], ["lcs"]),
        cases(["mt-255"], ["bitslice paper+bisect"], ["lcs"]),
        cases(["random-4-15"], [f"{BITSLICE[0]} noise=0.002 herald=true"], ["lcs"]),
        cases(["random-2-3"], ON_SDK_SIMULATORS, ["lcs"]),
        cases(["mt[:63]"], READ_BACK, ["lcs"]),
        [case for case in classical("random-2-7") if case.startswith("lps")],
        cases(["random-2-7"], ["network", *BITSLICE, *ON_SDK_SIMULATORS, *READ_BACK], ["lps"]),
    )

    def time_solve(self, case: str) -> None:
        self.work()


class Memory(_Solving):
    """The peak of the whole process, imports included."""

    params = listed(
        _CLASSICAL,
        cases(["mt"], BITSLICE, ["lcs"]),
        cases(["random-2-3"], ON_SDK_SIMULATORS, ["lcs"]),
    )

    def peakmem_solve(self, case: str) -> None:
        self.work()


class Stages(_Timed):
    """One search circuit: lowering it to each SDK, and simulating it on several threads."""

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
    """The calling thread's share of the processor time for a large circuit. Alone, it has 1.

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
    """`on_device` for a grid. Cirq takes a second for a whole iteration, so it gets ROT alone."""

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
    """`qsubstr.read` on a file of one sequence."""

    params = listed(cases(["genome-2000000"], ["fa.gz", "gb", "txt"], ["lps"]))

    def setup(self, case: str) -> None:
        self.work = partial(offered(qsubstr, "read"), Path(_folder(case).name, "input"))

    def time_read(self, case: str) -> None:
        self.work()


@cache
def _folder(case: str) -> "TemporaryDirectory[str]":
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
    """A whole command on a few symbols: all start-up. `manacher` loads compiled code too."""

    params = listed(["lcs random-2-7 suffix-array", "lps random-2-7 manacher"])

    def setup(self, case: str) -> None:
        problem, _, solver = case.split()
        command = problem, "--strings", *only(case).inputs, "--solver", solver
        _command_once(*command)
        self.work = partial(_command, *command)

    def time_command(self, case: str) -> None:
        self.work()


def _command(*arguments: str) -> None:
    subprocess.run([sys.executable, "-m", "qsubstr", *arguments], capture_output=True, check=True)


_command_once = cache(_command)  # the first leaves bytecode and compiled code for the others
