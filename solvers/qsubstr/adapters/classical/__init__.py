"""The exact classical solvers, one file for each, and two helper files of the `kmer` solver.

The helpers are `extension.py` and `kmer_index.py`. A solver imports any slow library only when it
first runs.
"""
