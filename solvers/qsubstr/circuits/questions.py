"""What an oracle is asked, and what it may know of the inputs x and y.

A *question* says which values of the index register an oracle marks. `Shifts` is that of the search
oracle (ψ), `Starts` that of the verification oracle (φ), and `Palindromes` that of the palindrome
oracle (ρ). A *shape* is all that a construction learns of the inputs, and holds none of their
symbols.

N is the power of two that the inputs are padded to. A *site* is a candidate that Grover's search
looks through: a shift of x against y for LCS, or a position in x for LPS. A *batch* is a group of
neighbouring sites that one index stands for.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Shape:
    """All that a construction may know of the inputs: their lengths and options, but no symbol.

    `sizes` has two lengths for LCS and one for LPS. `alphabet` is the number of letters.
    """

    sizes: tuple[int, ...]
    alphabet: int
    gaps: bool = False  # whether a masked letter or a border between records must match nothing
    pairs: int | None = None  # how many pairs of complementary letters; None if nothing complements
    batch: int = 1  # how many neighbouring shifts or positions one oracle call tests

    @property
    def paired(self) -> bool:
        """True if there are two inputs, so that the problem is LCS and not LPS."""
        return len(self.sizes) == 2

    @property
    def index_bits(self) -> int:
        """The number of bits in a position: log N, where the inputs are padded to N symbols."""
        return max(2, max(self.sizes).bit_length())

    @property
    def size(self) -> int:
        """N, the power of two that the inputs are padded to.

        It is the least one, from 4, that leaves room for one padding symbol after each input.
        """
        return 1 << self.index_bits

    @property
    def sites(self) -> int:
        """The number of candidates to search: shifts of x for LCS, or positions in x for LPS.

        That is the padded length N, or 2N for LCS on both strands. The shifts from N on are then
        those of the reverse strand.
        """
        return self.size << (self.paired and self.pairs is not None)

    @property
    def batches(self) -> int:
        """The number of indices to search, when each stands for `batch` shifts or positions."""
        return self.sites // self.batch

    def indices(self, question: "Question") -> int:
        """Return the number of values that the index register of this question's oracle takes."""
        return self.size if isinstance(question, Starts) else self.sites // question.batch

    def symbol_bits(self, marks: int) -> int:
        """Return the fewest bits a symbol that encode the alphabet and `marks` reserved codes.

        A reserved code (mark) belongs to no letter, and serves as padding. If some positions must
        match nothing (`gaps`), each input gets one, whatever `marks` is.
        """
        marks = len(self.sizes) if self.gaps else marks
        if self.pairs is None:
            return max(1, (self.alphabet + marks - 1).bit_length())
        # Complementing exchanges the two lowest bits. So four codes hold one pair of letters, and
        # half of all codes are their own complement.
        codes = max(4, 4 * self.pairs, 2 * (self.alphabet - 2 * self.pairs + marks))
        return (codes - 1).bit_length()


@dataclass(frozen=True)
class Shifts:
    """The question of the search oracle (ψ): which shifts of x give a match of `length` symbols?

    The oracle marks j if x[j + i :] and y[i :] begin with the same `length` symbols, for some i in
    `starts`. Positions in x count modulo the padded length N. Without `starts`, any i will do.

    With a `batch` above 1, index g is marked if one of the `batch` shifts from g · batch on is.
    Such a question takes no `starts`.
    """

    length: int
    starts: range | None = None
    batch: int = 1

    def within(self, shape: Shape) -> range:
        """Return the positions in y at which the match may start."""
        return range(shape.sizes[1] - self.length + 1) if self.starts is None else self.starts


@dataclass(frozen=True)
class Starts:
    """The question of the verification oracle (φ): where does a match start, at a known shift?

    The oracle marks i if x[shift + i :] and y[i :] begin with the same `length` symbols.
    """

    length: int
    shift: int

    def positions(self, shape: Shape, index: int) -> tuple[int, ...]:
        """Return where the match that a marked `index` stands for starts in x and in y.

        For a match on the reverse strand, the first is the position in x's reverse complement plus
        the padded length N.
        """
        strand, shift = divmod(self.shift, shape.size)
        return strand * shape.size + (shift + index) % shape.size, index


@dataclass(frozen=True)
class Palindromes:
    """The question of the palindrome oracle (ρ): where does x have a palindrome of this length?

    The oracle marks i if x[i : i + length] is a palindrome.

    If `centred`, it marks i if a palindrome of `length` symbols or more has its middle symbol, or
    the left one of its middle two, at i. Such a palindrome holds one of `length` or `length + 1`
    symbols around the same middle, so it is enough to test those two substrings.
    """

    length: int
    centred: bool = False
    batch: int = 1  # index g is marked if one of the `batch` positions from g · batch on is

    @property
    def offset(self) -> int:
        """The number of symbols by which the tested substrings may begin before a marked position.

        It is half the length if positions are palindromes' centres, and 0 if they are their starts.
        x is loaded that many places further right, so that a rotation by the position brings the
        first of those symbols to the front.
        """
        return self.length // 2 if self.centred else 0

    def windows(self, shape: Shape) -> list[range]:
        """Return the one or two substrings (windows) to test for a position i, the shorter first.

        Each is a range of positions, counted from i - `offset`.
        """
        if not self.centred:
            return [range(self.length)]
        inset = 1 - self.length % 2
        both = range(inset, inset + self.length), range(self.length + 1)
        return [window for window in both if len(window) <= shape.sizes[0]]


Question = Shifts | Starts | Palindromes
