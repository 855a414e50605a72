"""What an oracle is asked, and all that it may know of the input: its shape."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Shape:
    """The lengths of the inputs, two for LCS and one for LPS, and the size of their alphabet."""

    sizes: tuple[int, ...]
    alphabet: int
    gaps: bool = False  # whether some positions must match nothing
    pairs: int | None = None  # of complementary letters, if the circuits are to complement
    batch: int = 1  # the sites that a search tests at once

    @property
    def paired(self) -> bool:
        """Whether the problem is LCS."""
        return len(self.sizes) == 2

    @property
    def index_bits(self) -> int:
        """log N."""
        return max(2, max(self.sizes).bit_length())

    @property
    def size(self) -> int:
        """N: the least power of two, from 4, that leaves room for an end mark."""
        return 1 << self.index_bits

    @property
    def sites(self) -> int:
        """The number of shifts or centres. With both strands, the shifts from N are reverse."""
        return self.size << (self.paired and self.pairs is not None)

    @property
    def batches(self) -> int:
        """The number of indices that a search over the sites has."""
        return self.sites // self.batch

    def indices(self, question: "Question") -> int:
        """The number of values that the question's index takes."""
        return self.size if isinstance(question, Starts) else self.sites // question.batch

    def symbol_bits(self, marks: int) -> int:
        """The fewest bits for the alphabet and `marks` marks. Gaps need a mark for each input."""
        marks = len(self.sizes) if self.gaps else marks
        if self.pairs is None:
            return max(1, (self.alphabet + marks - 1).bit_length())
        # A quarter of the codes start a pair, and half are their own complement.
        codes = max(4, 4 * self.pairs, 2 * (self.alphabet - 2 * self.pairs + marks))
        return (codes - 1).bit_length()


@dataclass(frozen=True)
class Shifts:
    """ψ marks j if x[j + i :] and y[i :] share `length` symbols for some i in `starts`.

    Positions in x count modulo N. Without `starts`, any i will do. With a `batch`, which
    takes no `starts`, the index g is marked if one of the shifts from g · batch is.
    """

    length: int
    starts: range | None = None
    batch: int = 1

    def within(self, shape: Shape) -> range:
        """The positions in y at which the match may start."""
        return range(shape.sizes[1] - self.length + 1) if self.starts is None else self.starts


@dataclass(frozen=True)
class Starts:
    """φ marks i if x[shift + i :] and y[i :] share `length` symbols."""

    length: int
    shift: int

    def positions(self, shape: Shape, index: int) -> tuple[int, ...]:
        """Where the match at a marked index starts in x, from N if reverse, and in y."""
        strand, shift = divmod(self.shift, shape.size)
        return strand * shape.size + (shift + index) % shape.size, index


@dataclass(frozen=True)
class Palindromes:
    """ρ marks i if x[i : i + length] is a palindrome.

    If `centred`, it marks i if a palindrome of `length` symbols or more has its middle symbol, or
    the left one of its middle two, at i. Any such holds one of `length` or
    `length + 1` symbols, so two windows decide.
    """

    length: int
    centred: bool = False
    batch: int = 1  # as for `Shifts`

    @property
    def offset(self) -> int:
        """How far before i the windows start. x is loaded that much further right."""
        return self.length // 2 if self.centred else 0

    def windows(self, shape: Shape) -> list[range]:
        """The positions, from i - `offset`, of each window that could be the palindrome."""
        if not self.centred:
            return [range(self.length)]
        inset = 1 - self.length % 2
        both = range(inset, inset + self.length), range(self.length + 1)
        return [window for window in both if len(window) <= shape.sizes[0]]


Question = Shifts | Starts | Palindromes
