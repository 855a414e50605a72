"""The public functions that solve, build circuits, give probabilities and verify oracles.

`qsubstr/__init__.py` exports them.
"""
