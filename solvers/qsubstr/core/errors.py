"""The errors that qsubstr raises, and the checks of arguments that several folders share."""

from collections.abc import Callable, Collection
from difflib import get_close_matches
from typing import TYPE_CHECKING

from qsubstr.core.traced import Traced
from qsubstr.core.wording import count

if TYPE_CHECKING:
    from qsubstr.core.solver import Match

Note = Callable[[str], object]  # shows the user a remark that does not stop the work


class Error(Exception):
    """The base class of every error that a caller can cause and mend.

    Its message names the cause and, where there is one, a way out. Like any exception, it takes the
    message as its argument. Making one raises no errors of its own.

    Examples:
        >>> import qsubstr
        >>> try:
        ...     qsubstr.lcs("banana", b"ananas")
        ... except qsubstr.Error as error:
        ...     print(error)
        inputs must be all str or all bytes, not str and bytes.
    """


class TooLarge(Error):
    """The error for work that is past a stated limit, raised before it takes the time or memory.

    Like any exception, it takes the message as its argument. Making one raises no errors of its
    own.

    Examples:
        >>> import qsubstr
        >>> try:
        ...     qsubstr.estimate("lcs", 10**12)
        ... except qsubstr.TooLarge as error:
        ...     print(error)
        an estimate takes at most 4,294,967,296 symbols, not 1,000,000,000,000.
    """


class FalseMatch(Error, Traced):
    """The error for a solver that named a match which is not in the input.

    The search "paper" can do so under noise, and so can a wrong oracle or a plug-in solver. Like
    any exception, it takes the message as its argument. Making one raises no errors of its own.

    Attributes:
        trace: One `Step` for each shot of the run. It is empty if no circuit of qsubstr's ran.

    Examples:
        This wrong oracle claims a palindrome at every position.

        >>> import qsubstr
        >>> from qiskit import QuantumCircuit, QuantumRegister
        >>> def build(question):
        ...     index, x, flag = (QuantumRegister(n, name) for name, n in question.widths.items())
        ...     circuit = QuantumCircuit(index, x, flag)
        ...     circuit.x(flag)
        ...     return circuit
        >>> wrong = qsubstr.Construction("wrong", build)
        >>> try:
        ...     qsubstr.lps("abc", solver="bitslice", circuit=wrong, search="paper", seed=1)
        ... except qsubstr.FalseMatch as error:
        ...     print(error.trace[-1].kind, error.trace[-1].outcome)
        check True
    """


class CounterExample(Error):
    """The error that `verify` raises when an oracle marks other indices than brute force does."""


class JobFailed(Error, Traced):
    """The error for a job that kept failing on a user's sampler.

    `best` is the longest match that the run had confirmed by then.
    """

    best: "Match | None" = None


def choose(what: str, name: object, known: Collection[str]) -> str:
    """Return `name` if it is one of `known`, and else raise an `Error` that lists the choices.

    `what` is the message's noun for the thing that is chosen, such as "solver".
    """
    if isinstance(name, str) and name in known:
        return name
    close = get_close_matches(str(name), list(known), n=1)
    hint = f" Did you mean {close[0]}?" if close else ""
    raise Error(f"unknown {what} {name!r}.{hint}\nChoose from: {', '.join(known)}.")


def whole(what: str, value: object, least: int = 0, most: int | None = None) -> int:
    """Return `value` as an int, or raise an `Error` unless it is an integer of at least `least`.

    `what` names the value in the message. True and False are refused. A value above `most` raises
    `TooLarge`.
    """
    if isinstance(value, bool) or not hasattr(value, "__index__") or value.__index__() < least:
        raise Error(f"{what} must be a whole number of at least {least}, not {value!r}.")
    if most is not None and value.__index__() > most:
        raise TooLarge(f"{what} is past its limit of {count(most)}.\nGive a smaller number.")
    return int(value.__index__())
