"""Definitions written as plainly as possible, to test against."""

import json
import math
from collections import defaultdict
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
from Bio.Seq import Seq

from qsubstr import Task
from qsubstr.circuits.gates import NAMES, expand, join
from qsubstr.circuits.grover.factory import CircuitFactory
from qsubstr.circuits.questions import Pairs, Shifts, Starts

ROOT = Path(__file__).parents[1]


def lines(text):
    return [json.loads(line) for line in text.splitlines()]


def partner(text):
    """The reverse complement of DNA, by Biopython."""
    return str(Seq(text).reverse_complement())


def optimum(*inputs, strand="forward", complement=False, mask=""):
    """An input is a text, or a list of records."""
    records = [[r.text for r in each] if isinstance(each, list) else [each] for each in inputs]
    parts = {x[i:j] for x in records[0] for i in range(len(x) + 1) for j in range(i, len(x) + 1)}

    def matches(part):
        if len(inputs) == 1:
            return part == (partner(part) if complement else part[::-1])
        wanted = [part] * (strand != "reverse") + ([partner(part)] if strand != "forward" else [])
        return any(w in y for w in wanted if not set(w) & set(mask) for y in records[1])

    return max(len(part) for part in parts if not set(part) & set(mask) and matches(part))


def marked(question, inputs, size, strand="forward", complement=False, mask=""):
    """What the oracle should say of each index."""
    if isinstance(question, Pairs):
        return _marked_pairs(question, *inputs, strand, mask)
    if (batch := getattr(question, "batch", 1)) > 1:
        sites = marked(replace(question, batch=1), inputs, size, strand, complement, mask)
        return [any(sites[at : at + batch]) for at in range(0, len(sites), batch)]
    x, y, d = inputs[0], inputs[-1], question.length

    def common(shift, i):
        turned = shift >= size
        text = "".join("-" if c in mask else c for c in x)  # no test's text has that sign
        part = (partner(text) if turned else text)[(i + shift) % size :][:d]
        return len(part) == d and part == y[i : i + d] and not set(part) & set(mask)

    def palindrome(start, length):
        part = x[start:][:length] if start >= 0 else ""
        back = partner(part) if complement else part[::-1]
        return len(part) == length and part == back and not set(part) & set(mask)

    if isinstance(question, Shifts):
        shifts = range(size * (1 + (strand == "both")))
        return [any(common(j, i) for i in question.starts or range(size)) for j in shifts]
    if isinstance(question, Starts):
        return [common(question.shift, i) for i in range(size)]
    if not question.centred:
        return [palindrome(i, d) for i in range(size)]
    return [any(palindrome(c - (n - 1) // 2, n) for n in range(d, 2 * c + 3)) for c in range(size)]


def _marked_pairs(question, x, y, strand, mask):
    """Each two starts with a match mark the one pair of blocks that holds them."""
    h, d, (of_x, of_y) = question.batch, question.length, question.blocks
    x = "".join("-" if c in mask else c for c in x)
    texts = [x, partner(x)] if strand == "both" else [x]
    marks = np.zeros((len(texts), of_x, of_y), bool)
    for turned, text in enumerate(texts):
        for i, j in product(range(len(x) - d + 1), range(len(y) - d + 1)):
            if text[i : i + d] == y[j : j + d]:
                marks[turned, -(-(i - j % h) // h) % of_x, j // h] = True
    return marks.ravel().tolist()


def grover(marks, iterations):
    """The textbook distribution."""
    marks = np.array(marks)
    hit = math.sin((2 * iterations + 1) * math.asin(math.sqrt(marks.mean()))) ** 2
    return np.where(marks, hit / max(1, marks.sum()), (1 - hit) / max(1, (~marks).sum()))


def gates_of(blocks):
    return expand(join(block.bands for block in blocks)).tolist()


def truth_table(blocks, bits):
    """Apply reversible gates to the columns of `bits` (qubit × input). Returns bits and signs."""
    packed = np.packbits(bits, axis=1)
    size, data = packed.shape[1], packed.tobytes()
    # Each qubit is one long integer, with a bit for each input.
    held = [int.from_bytes(data[at : at + size]) for at in range(0, len(data), size)]
    sign, ones = 0, (1 << 8 * size) - 1
    for kind, a, b, c in gates_of(blocks):
        name = NAMES[kind]
        if name == "cswap":
            on, off = held[a], ones ^ held[a]
            held[b], held[c] = on & held[c] | off & held[b], on & held[b] | off & held[c]
        elif name in ("z", "cz"):
            sign ^= held[a] & held[b]
        else:
            held[c] ^= {"x": ones, "cx": held[a], "ccx": held[a] & held[b]}[name]
    packed = np.frombuffer(b"".join(row.to_bytes(size) for row in [*held, sign]), np.uint8)
    rows = np.unpackbits(packed.reshape(-1, size), axis=1, count=bits.shape[1]) == 1
    return rows[:-1], rows[-1]


def all_inputs(qubits, varied):
    """Every setting of the `varied` qubits, with all others 0."""
    bits = np.zeros((qubits, 1 << len(varied)), bool)
    bits[list(varied)] = np.arange(bits.shape[1]) >> np.arange(len(varied))[:, None] & 1
    return bits


def value(bits, register):
    return sum(bits[qubit].astype(int) << place for place, qubit in enumerate(register))


def distribution(gates, measured):
    """A sparse state vector simulation of any gates."""
    state = {0: 1.0}
    for kind, a, b, c in gates:
        name, after = NAMES[kind], defaultdict(float)
        for basis, amplitude in state.items():
            p, q, r = (basis >> qubit & 1 for qubit in (a, b, c))
            if name == "h":
                after[basis & ~(1 << c)] += amplitude / 2**0.5
                after[basis | 1 << c] += amplitude / 2**0.5 * (-1) ** r
            elif name in ("z", "cz"):
                after[basis] = amplitude * (-1) ** (p & q)
            elif name == "cswap":
                after[basis ^ (p & (q ^ r)) * (1 << b | 1 << c)] = amplitude
            else:
                after[basis ^ {"x": 1, "cx": p, "ccx": p & q}[name] << c] = amplitude
        state = {basis: amplitude for basis, amplitude in after.items() if abs(amplitude) > 1e-12}
    shares = np.zeros(1 << len(measured))
    for basis, amplitude in state.items():
        shares[sum((basis >> q & 1) << place for place, q in enumerate(measured))] += amplitude**2
    return shares


def aer_distribution(circuit, method="statevector", **options):
    """Of the first register, exactly, from Aer."""
    from qiskit_aer import AerSimulator

    bare = circuit.remove_final_measurements(inplace=False)
    bare.save_probabilities(bare.qregs[0])
    result = AerSimulator(method=method, **options).run(bare, shots=1).result()
    return np.array(result.data()["probabilities"])


def cirq_distribution(circuit, noise=None):
    """Of the measured qubits, exactly, from Cirq's simulators."""
    import cirq

    index = circuit[-1].operations[0].qubits[::-1]
    order = [*index, *sorted(circuit.all_qubits() - set(index))]
    if noise is None:
        final = cirq.Simulator(dtype=np.complex128).simulate(circuit[:-1], qubit_order=order)
        shares = np.abs(final.final_state_vector) ** 2
    else:
        simulator = cirq.DensityMatrixSimulator(noise=noise)
        shares = simulator.simulate(circuit[:-1], qubit_order=order).final_density_matrix.diagonal()
    return shares.real.reshape(1 << len(index), -1).sum(axis=1)


def oracles_of(inputs, circuit, **settings):
    return CircuitFactory(
        Task("lcs" if len(inputs) == 2 else "lps", tuple(inputs), **settings), circuit
    )
