"""Running benchmarks on one version of qsubstr, in a child process.

Each version in a comparison is a *side*. All sides run the working tree's benchmark code.
"""

import json
import os
import select
import signal
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from benchmarks.common.catalogue import Key
from benchmarks.common.commits import ROOT, Refused

Answer = float | str | None  # a figure, why it failed, or None if it is skipped

# Our simulator gets two threads, so that their gain is measured. The libraries get one.
_THREADS = {"NUMBA_NUM_THREADS": "2"} | dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS"), "1"
)


@dataclass(frozen=True)
class Tree:
    """One version of qsubstr to benchmark: its folder, and the Python to run it with."""

    folder: Path
    label: str
    python: str = sys.executable
    patience: float = 180.0  # seconds for one answer, after which the benchmark counts as hung

    @property
    def environment(self) -> dict[str, str]:
        """The environment variables under which Python imports this version of qsubstr.

        The benchmarks still come from the working tree, and the numbers of threads are fixed.
        """
        paths = [str(self.folder / "solvers"), str(ROOT), *filter(None, [os.getenv("PYTHONPATH")])]
        # A tree that may not keep its bytecode would start later than one that has some.
        alike = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONWARNINGS": "ignore"}
        return os.environ | _THREADS | alike | {"PYTHONPATH": os.pathsep.join(paths)}


class Side:
    """A child process that runs benchmarks on one version of qsubstr, on request.

    It starts at the first request, and starts again after a benchmark has hung or killed it.
    """

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self._process: subprocess.Popen[str] | None = None

    def figure(self, key: Key) -> Answer:
        """Run a benchmark that is not timed, and return its value.

        Return a message instead if it failed, or None if it was skipped.
        """
        return self._ask(*key, None)

    def seconds(self, key: Key, seed: int) -> Answer:
        """Take one sample of a timed benchmark, and return its seconds.

        Return a message instead if it failed, or None if it was skipped.
        """
        return self._ask(*key, seed)

    def close(self) -> None:
        """End the child process, if it is running."""
        if self._process:
            with suppress(BrokenPipeError), self._process as process:
                process.kill()
        self._process = None

    def _ask(self, *request: object) -> Answer:
        """Send one request to the child process, starting it if needed, and return its answer."""
        if self._process is None:
            self._process = subprocess.Popen(
                [self.tree.python, "-P", "-m", "benchmarks.regress.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=self.tree.environment,
                text=True,
            )
            if self._answer() != "ready":
                raise Refused(f"the benchmarks cannot be imported on {self.tree.label}; see above.")
        with suppress(BrokenPipeError):  # the answer then tells of the dead process
            print(json.dumps(request), file=self._process.stdin, flush=True)
        return self._answer()

    def _answer(self) -> Answer:
        """Read the child's next answer. If it dies or hangs, end it and return a message."""
        assert self._process is not None
        assert self._process.stdout is not None
        ready = select.select([self._process.stdout], [], [], self.tree.patience)[0]
        if ready and (line := self._process.stdout.readline()):
            answer: Answer = json.loads(line)
            return answer
        if ready and self._process.wait() == -signal.SIGINT:
            raise KeyboardInterrupt  # Ctrl-C reaches only the main thread, and this may be another
        self.close()
        return "its process died" if ready else f"no answer in {self.tree.patience:g} s"
