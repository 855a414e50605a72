"""The child process of `Sandbox`. It reads pickled cases and writes pickled messages."""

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
    """Serve cases until the parent closes the pipe or dies."""
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a solver prints must not get among the messages

    turn, run = threading.Lock(), RunProgress()

    def send(message: object) -> None:
        with turn:
            pickle.dump(message, channel)
            channel.flush()

    def follow(parent: int) -> None:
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
