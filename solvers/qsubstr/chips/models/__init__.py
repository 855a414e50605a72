"""Descriptions of chips, in one form that both Qiskit and Cirq can compile for.

- `chip.py`: that form, `Chip`, and the chips that are only a pattern of couplings.
- `names.py`: the names by which a user can ask for a chip.
- `recognition.py`: turning a user's name, list of couplings or SDK object into a `Chip`.
- `qiskit_chips.py`, `cirq_chips.py`: all that depends on the SDK.

Other code picks one of the last two by the SDK's name, so both must offer these functions. A
`program` is a circuit object of that SDK, except in `from_other_sdk`.

- `model(name)`: load a vendor's named model of a chip.
- `chip_of(given)`: turn one of the SDK's device objects into a `Chip`, or return None.
- `for_user_compiler(program, chip)`: return the circuit and the device to give a user's compiler.
- `from_user_compiler(program)`: bring what that compiler returned into our usual form.
- `first_unsupported(program, chip)`: describe the first gate that the chip cannot run, if any.
- `first_noiseless(program, chip)`: name the first gate that the chip's noise model lacks, if any.
- `from_other_sdk(program, chip)`: convert a circuit that the other SDK has compiled.
- `figures(program)`: return the depth, gates, two-qubit gates and two-qubit depth.
- `for_aer(program, chip)`: return the same gates as a circuit for Qiskit's Aer simulator.
- `with_noise(program, chip)`: return a circuit and a noise model (or None) for noisy runs on Aer.
"""
