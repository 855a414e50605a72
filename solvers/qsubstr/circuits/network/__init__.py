"""The classical circuits of the `network` solver: X, CX, CCX and CSWAP gates on plain bits.

For LCS they sort the inputs' substrings with a sorting network, so that equal ones become
neighbours. For LPS they test all centres at once. Nothing is in superposition, so the circuits
uncompute nothing at their end, and leave their work bits in use.

Start with `network_questions.py`, which says what a circuit is asked, and `assembly.py`, which
builds it from the other files. `words.py` stands apart: its circuits are only counted, as rivals of
the construction `lookup`.
"""
