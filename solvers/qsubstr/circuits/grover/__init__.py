"""Put together whole circuits from a construction's gates: Grover's search, and its checks.

A *check* is a circuit that measures whether an oracle marks one given index. `oracle.py` builds
both kinds for one oracle, and `factory.py` supplies them to a run.
"""
