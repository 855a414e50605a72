"""Every circuit that qsubstr runs or counts, defined once and without any SDK.

The inputs are the strings x and y (x alone for LPS), and N is the power of two that they are padded
to. The folder holds:

    questions.py          what an oracle is asked, and what it may know of the inputs
    gates.py              gates as arrays, and the circuits that are made of them
    builder.py            hands out qubits and collects gates
    operators/            ROT, SFC, FPM, the inverse match, the diffuser, and their logic
    blueprint.py          what a construction declares, and how to add one
    constructions/        the ways to build the oracles from operators
    loading.py            writes the inputs into qubits
    table_gates.py        writes them into the circuit instead, as tables of CX gates
    grover/               makes Grover's search and its checks from a construction's gates
    depth.py              counts a circuit's exact depth
    heralds.py            extra measurements that detect faults
    relative_toffolis.py  cheaper Toffoli gates for a chip
    network/              the classical circuits of the `network` solver

Read `questions.py` and `builder.py` first. Then see `constructions/paper.py` build the paper's
oracles from `operators/rot.py`, `sfc.py` and `fpm.py`, and `grover/oracle.py` turn an oracle into a
search. `constructions/logarithmic.py` has the shallower oracles. `network/` can be left for last.
"""
