"""Run `python -m qsubstr` in a fork of a process that has the slow libraries loaded already.

A new Python spends most of a short command on importing Numba. The process that is forked holds
no module of qsubstr, so each command still imports its own, and shares no state with another.
"""

import gc
import json
import os
import runpy
import signal
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

LIBRARIES = "click", "rich.console", "rich.table", "psutil", "pydantic", "importlib.metadata"


def read_at_start():
    """Return the environment variables that Python and Numba read only when they start."""
    return {key: text for key, text in os.environ.items() if key.startswith(("PYTHON", "NUMBA"))}


class ForkServer:
    """A process that runs one command at a time, each in a fork of itself."""

    def __init__(self):
        self._process, self._variables = None, read_at_start()

    def is_usable(self):
        """Return whether a fork would now behave as a new Python does."""
        return sys.platform == "linux" and read_at_start() == self._variables

    def run(self, arguments, cwd, timeout):
        """Run qsubstr with these arguments in `cwd`, and return what `subprocess.run` would."""
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        self._process = self._process or subprocess.Popen([sys.executable, "-P", __file__], **pipes)
        with tempfile.TemporaryDirectory() as folder:
            outputs = [os.path.join(folder, name) for name in ("stdout", "stderr")]
            request = json.dumps([arguments, str(cwd), dict(os.environ), outputs, timeout])
            print(request, file=self._process.stdin, flush=True)
            status = int(self._process.stdout.readline())
            texts = [Path(path).read_text("utf-8", "replace") for path in outputs]
        if status == -signal.SIGALRM:
            raise subprocess.TimeoutExpired(arguments, timeout, *texts)
        return subprocess.CompletedProcess(arguments, status, *texts)

    def close(self):
        """End the process, if any command has started it."""
        if self._process:
            self._process.communicate()


def wait_for_command():
    """Fork for each line of standard input, and print each fork's exit status.

    Only a fork returns from here, and the result is its request.
    """
    for line in sys.stdin:
        if not (child := os.fork()):
            return json.loads(line)
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
    os._exit(0)


def main():
    """Load the libraries, and then run each command that is asked for."""
    gc.disable()
    for name in LIBRARIES:
        import_module(name)
    import_module("numba").njit(lambda: 0)()  # Numba loads much of itself only on first use
    gc.freeze()
    gc.enable()

    arguments, cwd, environment, outputs, timeout = wait_for_command()
    signal.alarm(timeout)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    for stream, path in enumerate(outputs, 1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), stream)
    os.environ.clear()
    os.environ.update(environment)
    os.chdir(cwd)
    sys.path.insert(0, cwd)
    sys.argv[1:] = arguments
    runpy.run_module("qsubstr", run_name="__main__", alter_sys=True)


if __name__ == "__main__":
    main()
