"""The operators that oracles are built from, and the logic that the operators are made of.

    rot.py               ROT rotates a text by the number in a register
    sfc.py               SFC tests whether two texts agree on d consecutive positions anywhere
    fpm.py               FPM tests whether they agree on their first d positions
    inverse_match.py     the inverse match tests whether a substring is a palindrome
    look_up.py           the look-up fetches one block of a text from a table
    diffuser.py          Grover's diffuser
    controlled_swaps.py  ways to run ROT's layers of swaps
    windows.py           ways to find runs of ones, for SFC and FPM
    tree_logic.py        AND, OR and the like, in little depth
    ladder_logic.py      AND, OR and arithmetic, on few qubits

A function whose name starts with `paper_` builds an operator with the paper's registers. Its
sibling without the prefix is our shallower form.
"""
