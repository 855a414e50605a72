"""This module is the program of the child process in which `Sandbox` runs benchmark cases.

It reads pickled cases from standard input, and writes pickled progress messages and results to
standard output.
"""

import os
import pickle
import sys
import threading
import time
from contextlib import suppress
from functools import partial

from qsubstr.core.progress import RunProgress, watching
from qsubstr.suite.measure import measure
from qsubstr.suite.sandbox import SAMPLING


def main() -> None:
    """Run each case that the parent process sends, until it closes the pipe or dies."""
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a solver prints must not get among the messages

    turn, run = threading.Lock(), RunProgress()

    def send(message: object) -> None:
        with turn:
            pickle.dump(message, channel)
            channel.flush()

    def follow(parent: int) -> None:
        """Send the parent the run's progress twice a second, and exit when the parent is gone."""
        with suppress(BrokenPipeError):
            while os.getppid() == parent:
                if run.oracles:
                    send(run)
                time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=follow, args=(os.getppid(),), daemon=True).start()
    try:
        while True:
            with watching(run):
                record = measure(
                    pickle.load(sys.stdin.buffer), timing=send, sampling=partial(send, SAMPLING)
                )
            run.oracles = 0
            send(record)
    except (EOFError, BrokenPipeError, pickle.UnpicklingError):
        os._exit(0)


if __name__ == "__main__":
    main()
