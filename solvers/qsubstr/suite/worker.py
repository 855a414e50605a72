"""The child process of `Sandbox`. It reads pickled cases and writes pickled messages."""

import os
import pickle
import sys
import threading
import time

from qsubstr.suite.measure import measure


def main() -> None:
    """Serve cases until the parent closes the pipe or dies."""
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a solver prints must not get among the messages

    def send(message: object) -> None:
        pickle.dump(message, channel)
        channel.flush()

    threading.Thread(target=_follow, args=(os.getppid(),), daemon=True).start()
    try:
        while True:
            send(measure(pickle.load(sys.stdin.buffer), timing=send))
    except (EOFError, BrokenPipeError, pickle.UnpicklingError):
        os._exit(0)


def _follow(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


if __name__ == "__main__":
    main()
