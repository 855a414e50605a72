"""An emulation of Le Gall and Seddighin's quantum query algorithms, as we reconstruct them.

A *query* reads one symbol of an input, and undoing that read is another query. To *emulate* a
quantum routine is to work out which indices its oracle marks, draw its outcome from the known law
of that routine, and charge its queries. No gate is simulated. docs/queries.md has the algorithms.

    whole_run.py      the binary search on the length of the match
    length_tests.py   the quantum test of one length: a search over blocks, or a walk
    block_logic.py    the classical logic that decides whether one block has a match
    routines.py       the quantum routines that this logic calls: match, extend and verify
    fixed_point.py    the law of a search, on which all of them are built
    walk.py           the law of the quantum walk
    indexed_text.py   the inputs, arranged so that the marked indices can be worked out quickly
"""
