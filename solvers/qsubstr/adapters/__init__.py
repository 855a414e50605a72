"""The built-in solvers. Each is an *adapter*: a small class that puts one algorithm to use.

- `base.py`: `Adapter`, which every built-in solver derives from, and `ClassicalAdapter`.
- `traits.py`: `Traits`, in which a solver declares its kind and what it can do.
- `classical/`: the exact classical algorithms.
- `quantum/`: the solvers that run Grover's search, one for each platform (place to run circuits).
- `network.py`: the solver that runs classical circuits, made of the quantum solvers' gates.
- `le_gall_seddighin.py`: the solver that emulates quantum query algorithms.

To add a solver:

1. Write a subclass with a `name`, a `summary`, a `limit` and `traits`. For a classical algorithm,
   derive from `ClassicalAdapter`, and write `refuse`, `seconds`, and `lcs` or `lps` for each of its
   `problems`; `classical/manacher.py` is a short example. For Grover's search on another platform,
   declare that in `backends/platforms.py`, derive from `QuantumAdapter`, and give `too_large`,
   `default_circuit`, `import_seconds` and `gate_seconds`; see `quantum/cirq.py`.
2. Add an instance to `BUILT_IN` in `dispatch/registry.py`.
3. Add its name to the `quick` suite and to the tracked benchmarks. Tests check that these cover
   every solver.

A solver in another package needs none of this: it registers a `qsubstr.Solver`, as
docs/extending.md describes.
"""
