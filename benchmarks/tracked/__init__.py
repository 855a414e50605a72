"""The benchmarks that are tracked from commit to commit, as asv (airspeed velocity) suites.

A *suite* is a class, and each of its `track_*`, `time_*` and `peakmem_*` methods is a benchmark.
Each benchmark has one parameter, the *case*: a string of words that says what to run.

    problem  dataset      solver    settings
    lcs      mt-pair-255  bitslice  shallow+climb
    lps      random-4-15  bitslice  lean+bisect batch=2
    lcs      varied-40    kmer      strand=both mask=N

- The problem is `lcs` (longest common substring) or `lps` (longest palindromic substring).
- The dataset is a shipped one, or one that `data.py` makes. "random-4-15" is random text with 4
  letters and 15 symbols, and "mt-pair[:63]" is the first 63 bases of two mitochondrial genomes.
- The solver is a name from `qsubstr.solvers()`.
- "shallow+climb" is a construction of the oracles and a search for the longest length. It stands
  for `circuit="shallow", search="climb"`. A word "name=value" is any other keyword.

So the second case above means `qsubstr.lps(text, solver="bitslice", circuit="lean",
search="bisect", batch=2)`. The words after the dataset are called the case's *line*, because the
dashboard draws them as one line. Suites that make no whole run read the line in their own way:

    lps random-2-7 qiskit narrow         one Grover iteration of the `narrow` construction
    lcs random-2-3 cirq narrow grid      the same, compiled by Cirq for a grid of qubits
    lcs random-4-15 to_qiskit shallow    one stage of the work, in place of a solver
    lps genome-2000000 fa.gz             a file format to read

Stored results are keyed by the names of the file, the class, the method and the case, so renaming
any of them cuts off its history. asv also runs these suites on old commits, so they use the public
API, or `inside.py` where that cannot serve. They skip a case by raising `NotImplementedError` if
the commit lacks a feature. A file that is added here is found automatically: docs/tracking.md has
an example.
"""
