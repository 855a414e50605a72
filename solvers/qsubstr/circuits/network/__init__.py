"""The classical circuits of the `network` solver: X, CX, CCX and CSWAP gates on plain bits.

Nothing is in superposition, so these circuits need no mirror half, and end with their garbage.
"""
