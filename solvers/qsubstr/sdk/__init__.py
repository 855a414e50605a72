"""Converting circuits between our own form and the two SDKs, Qiskit and Cirq.

To *lower* a circuit is to convert it from our form to an SDK's. To *read it back* is the reverse.

- `to_qiskit.py`, `to_cirq.py`: lowering.
- `from_qiskit.py`, `from_cirq.py`: reading back. Both collect the gates in a `Tape` (`tape.py`),
  which `loops.py` turns into a circuit of ours.
- `qiskit_sampler.py`, `cirq_sampler.py`: our simulator behind each SDK's sampler interface.
- `user_oracles.py`: oracles that a user writes as Qiskit or Cirq circuits.
- `aer.py`: simulating Qiskit circuits on Aer, with or without a chip's noise.
- `qiskit_files.py`: OpenQASM and QPY files, and drawings.
- `detection.py`: telling which SDK an object belongs to, without importing either.
"""
