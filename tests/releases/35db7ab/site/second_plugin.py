"""Two plug-ins as they were written for release 35db7ab."""

from dataclasses import replace

import qsubstr


def solve(task):
    """It gets plain strings, whatever strands, masks and records were asked for."""
    assert task.bare() == qsubstr.Task(task.problem, task.inputs)
    x = task.inputs[0]
    for length in range(min(task.sizes), 0, -1):
        for i in range(len(x) - length + 1):
            places = (i, task.inputs[1].find(x[i : i + length])) if task.problem == "lcs" else (i,)
            if task.holds(length, places, strand="forward"):
                return qsubstr.Match(length, places, None, "forward")
    return qsubstr.Match(0, (0,) * len(task.inputs))


def relay(task):
    found = qsubstr.solvers()["bitslice"].solve(task)
    return replace(found, quantum=replace(found.quantum, dropped_shots=0, sampler_jobs=0))


WINDOWS = qsubstr.Solver("windows", "tries every window", ("lcs", "lps"), solve)
RELAY = qsubstr.Solver("relay", "a quantum solver", ("lcs",), relay, circuit="lean")
