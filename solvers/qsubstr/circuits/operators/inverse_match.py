"""The inverse match: is a substring of x, d symbols long, a palindrome?

Registers
    `text_x` holds x, after ROT has brought the substring (the *window*) to its front. The paper's
    form also has the register `d`, which holds the length. Ours is wired for the windows that it is
    given, and can test a *batch* of B neighbouring positions at once.
Action
    |x>|d>|0> becomes |x>|d>|1> if x[:d] equals its reverse, or its reverse complement if that is
    asked for, and holds no padding. With several windows, one such is enough. The gates leave work
    qubits in use, and the oracle runs them backwards afterwards.
Cost
    For a binary text padded to N symbols, `paper_inverse_match` has depth O(log² N), as the paper
    quotes, on O(N log N) qubits. `inverse_match` has depth O(log d + log B) on O((d + B) · min(d,
    B)) work qubits, which is O(d) for a single position.
In the paper
    Section 5 uses the inverse match after ROT in the palindrome oracle. It gives the action and the
    depth, but no circuit.

The `narrow` construction compares the two halves in place instead: see
`constructions/narrow/palindromes.py`.
"""

from collections.abc import Sequence

from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.gates import CX, X
from qsubstr.circuits.operators.rot import paper_rot
from qsubstr.circuits.operators.tree_logic import (
    all_across,
    all_of,
    any_of,
    backwards,
    cut,
    either,
    opposite,
    unpadded,
)
from qsubstr.circuits.operators.windows import has_window
from qsubstr.core.errors import TooLarge

_MOST_COPIES = 4096  # of the text, in one inverse match


def inverse_match(
    builder: Builder, text: Planes, windows: Sequence[range], batch: int, complement: bool
) -> int:
    """Add gates that test whether at least one of the given substrings of `text` is a palindrome.

    Return the qubit that holds the answer.

    The substrings are at the position ranges `windows`, each also moved right by up to `batch - 1`
    places. With `complement`, a palindrome must equal its DNA reverse complement.

    Neighbouring substrings overlap, so the tests run in parallel on copies of the text. There is a
    copy for each of the `batch` offsets or for each pair of symbols to compare, whichever are
    fewer.
    """
    half = (max(map(len, windows)) + 1) // 2
    span = max(window.stop for window in windows) + batch - 1
    copies = _copies(builder, _cyclic(builder, text, span), min(batch, half))

    def along(window: range) -> int:
        """Add gates that test several neighbouring substrings, each on its own copy of the text.

        Return the qubit that is 1 if any of them is a palindrome.
        """
        # The substrings are `window`, moved right by 0 to `batch - 1` places. This way suits a few
        # long substrings.
        moved = (cut(copy, window.start + b, window.stop + b) for b, copy in enumerate(copies))
        return either(builder, [is_palindrome(builder, each, complement) for each in moved])

    def across(window: range) -> int:
        """Add gates that test many short neighbouring substrings together for being palindromes.

        Return the qubit that is 1 if any of them is one.
        """
        # The substrings are `window`, moved right by 0 to `batch - 1` places. One copy of the text
        # compares the first and last symbols of them all, the next copy their second and
        # second-last, and so on.
        pairs = zip(copies, window[: (len(window) + 1) // 2], window[::-1], strict=False)
        agreeing = [
            _mirrored(
                builder,
                cut(copy, left, left + batch),
                backwards(opposite(cut(copy, right, right + batch), complement)),
            )
            for copy, left, right in pairs
        ]
        return any_of(builder, all_across(builder, tuple(agreeing)))

    return either(builder, [(along if batch <= half else across)(window) for window in windows])


def is_palindrome(builder: Builder, text: Planes, complement: bool = False) -> int:
    """Add gates that test whether `text` is a palindrome and holds no padding.

    Return the qubit that holds the answer. With `complement`, the text must equal its reverse
    complement. The depth is O(log d) for d symbols.
    """
    half = (len(text[0]) + 1) // 2
    left, right = cut(text, 0, half), cut(opposite(text, complement), 0, half)
    return all_of(builder, _mirrored(builder, left, right))


def _mirrored(builder: Builder, left: Planes, right: Planes) -> Register:
    """Add gates that compare two texts, and return one qubit for each position.

    That qubit is 1 if the two symbols are equal and are not the padding code.
    """
    same = builder.text("work", len(left[0]), len(left))
    for plane, one, other in zip(same, left, right, strict=True):
        builder.layer(X, plane)
        builder.layer(CX, one, plane)
        builder.layer(CX, other, plane)
    return all_across(builder, (*same, unpadded(builder, left)))


def _cyclic(builder: Builder, text: Planes, span: int) -> Planes:
    """Return the first `span` symbols of `text`, which wraps round to its start if it is shorter.

    In that case, this adds gates that copy the symbols to work qubits.
    """
    size = len(text[0])
    if span <= size:
        return cut(text, 0, span)
    longer = builder.text("work", span, len(text))
    for plane, copy in zip(text, longer, strict=True):
        builder.layer(CX, plane, copy[:size])
        builder.layer(CX, plane[: span - size], copy[size:])
    return longer


def _copies(builder: Builder, text: Planes, count: int) -> list[Planes]:
    """Add gates that copy `text`, and return a list of `count` equal texts, the original first.

    Each step doubles the number of texts. Raise `TooLarge` if `count` is over `_MOST_COPIES`.
    """
    if count > _MOST_COPIES:
        raise TooLarge(
            f"a batch and half a palindrome cannot both be over {_MOST_COPIES:,}.\n"
            "Use a smaller batch."
        )
    copies = [text]
    while len(copies) < count:
        for source in copies[: count - len(copies)]:
            copies.append(builder.text("work", len(text[0]), len(text)))
            for plane, copy in zip(source, copies[-1], strict=True):
                builder.layer(CX, plane, copy)
    return copies


def paper_inverse_match(
    builder: Builder,
    text: Planes,
    inset: int,
    length: Register,
    copies: Register,
    complement: bool = False,
) -> int:
    """Add gates that test whether d symbols of `text`, from position `inset`, are a palindrome.

    The register `length` holds d. Return the qubit that holds the answer.
    """
    # This is the paper's form. The answer is 0 if the symbols include padding. `copies` are work
    # qubits in |0>, for copying a control. With `complement`, a palindrome must equal its reverse
    # complement. A reversed copy of the text, rotated right by d, begins with the substring's
    # reversal, and FPM compares the two. The depth is O(log² N) for N symbols.
    mirror = builder.text("work", len(text[0]), len(text))
    for plane, copy in zip(backwards(opposite(text, complement)), mirror, strict=True):
        builder.layer(CX, plane[:inset][::-1], copy[:inset])
        builder.layer(CX, plane[inset:][::-1], copy[inset:])
    window = cut(text, inset, len(text[0]))
    real = unpadded(builder, window)
    paper_rot(builder, length, backwards(mirror), copies)
    mirror = cut(mirror, 0, len(real))
    for plane, copy in zip(window, mirror, strict=True):
        builder.layer(CX, plane, copy)
        builder.layer(X, copy)
    return has_window(builder, all_across(builder, (*mirror, real)), length, range(1), copies)
