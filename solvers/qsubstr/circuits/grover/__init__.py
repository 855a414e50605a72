"""The code that turns an oracle's gates into whole circuits that can be run.

There are two kinds of circuit: Grover's search, and the *check*, which measures whether an oracle
marks one given index. `oracle.py` builds both kinds for one oracle, and `factory.py` supplies them
to a run.
"""
