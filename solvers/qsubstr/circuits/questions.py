"""Descriptions of what each oracle marks, and of what its builder may know about the inputs.

The inputs are the strings x and y, or x alone for LPS. A *question* says which values of the index
register an oracle marks. The class `Shifts` describes the search oracle (ψ), `Starts` the
verification oracle (φ), and `Palindromes` the palindrome oracle (ρ). An LCS oracle that looks the
text up in a table answers `Pairs` in place of the first two. A `Shape` holds the inputs' lengths,
alphabet size and options, but none of their symbols. The code that builds an oracle learns nothing
else about them.

N is the power of two that the inputs are padded to. A *site* is a candidate that Grover's search
looks through: for LCS an amount by which x is shifted against y, and for LPS a position in x. A
*batch* is a group of neighbouring sites that one index stands for.
"""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Shape:
    """The lengths, alphabet size and options of the input strings, without their contents.

    That is all that may be known of the inputs when an oracle's gates are chosen.
    """

    # `sizes` has two lengths for LCS and one for LPS. `alphabet` is the number of letters.

    sizes: tuple[int, ...]
    alphabet: int
    gaps: bool = False  # whether a masked letter or a border between records must match nothing
    pairs: int | None = None  # how many pairs of complementary letters; None if nothing complements
    batch: int = 1  # how many neighbouring shifts or positions one oracle call tests
    tabled: bool = False  # whether the oracles look up blocks of `batch` positions in a table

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

        It is the smallest power of two that is at least 4 and greater than every input's length, so
        each input is followed by at least one padding symbol.
        """
        return 1 << self.index_bits

    @property
    def sites(self) -> int:
        """The number of places where Grover's search can look for a match.

        For LCS a place is a shift of one string against the other, and for LPS a position in the
        string. Their number is N, the power of two that the inputs are padded to. It is 2N for LCS
        on both DNA strands, where the shifts from N on belong to the reverse strand.
        """
        return self.size << (self.paired and self.pairs is not None)

    @property
    def batches(self) -> int:
        """The number of indices that Grover's search runs over.

        Each index stands for `batch` neighbouring candidates: shifts of one string against the
        other for LCS, or positions in the string for LPS. With tables, an index of LCS stands for
        a pair of blocks instead.
        """
        return self.indices(self.common(1)) if self.paired else self.sites // self.batch

    def common(self, length: int) -> "Shifts | Pairs":
        """Describe the oracle that marks each index with a common substring of that `length`."""
        if not self.tabled:
            return Shifts(length, batch=self.batch)
        x, y = (max(self.batch, 1 << size.bit_length()) for size in self.sizes)
        return Pairs(length, self.batch, (x, y))

    def indices(self, question: "Question") -> int:
        """Return how many indices Grover's search runs over with a given oracle.

        `question` describes the oracle. The result is the number of values of its index register.
        """
        if isinstance(question, Pairs):
            return question.blocks[0] * question.blocks[1] * (self.sites // self.size)
        return self.size if isinstance(question, Starts) else self.sites // question.batch

    def symbol_bits(self, marks: int) -> int:
        """Return how many bits are needed to encode one symbol of the input.

        `marks` is the number of extra codes to reserve for padding.
        """
        # A reserved code belongs to no letter. If some positions must match nothing (`gaps`), each
        # input gets one, whatever `marks` is.
        marks = len(self.sizes) if self.gaps else marks
        if self.pairs is None:
            return max(1, (self.alphabet + marks - 1).bit_length())
        # Complementing exchanges the two lowest bits. So four codes hold one pair of letters, and
        # half of all codes are their own complement.
        codes = max(4, 4 * self.pairs, 2 * (self.alphabet - 2 * self.pairs + marks))
        return (codes - 1).bit_length()


@dataclass(frozen=True)
class Shifts:
    """A description of the oracle that marks each shift of x against y that lines up a match.

    x and y are the input strings. A match is a run of `length` positions at which y and the shifted
    x have equal symbols.
    """

    # This is the search oracle (ψ). It marks j if x[j + i :] and y[i :] begin with the same
    # `length` symbols, for some i in `starts`. Positions in x count modulo the padded length N.
    # Without `starts`, any i will do. With a `batch` above 1, index g is marked if one of the
    # `batch` shifts from g · batch on is. Such a question takes no `starts`.

    length: int
    starts: range | None = None
    batch: int = 1

    def within(self, shape: Shape) -> range:
        """Return the positions in the second input, y, at which the common substring may start."""
        return range(shape.sizes[1] - self.length + 1) if self.starts is None else self.starts


@dataclass(frozen=True)
class Starts:
    """A description of the oracle that marks where a common substring of x and y starts in y.

    The amount `shift` by which x is shifted against y is already known. The oracle marks i if
    x[shift + i :] and y[i :] begin with the same `length` symbols.
    """

    # This is the verification oracle (φ).

    length: int
    shift: int

    def positions(self, shape: Shape, index: int) -> tuple[int, ...]:
        """Convert an index found by Grover's search into the match's start in each input string."""
        # For a match on the reverse strand, the first is the position in x's reverse complement
        # plus the padded length N.
        strand, shift = divmod(self.shift, shape.size)
        return strand * shape.size + (shift + index) % shape.size, index


@dataclass(frozen=True)
class Pairs:
    """A description of the oracle that marks each pair of blocks that has a common substring.

    The substring has `length` symbols. A block has `batch` positions, and an index names one block
    of x and one of y. With a batch of 1, an index is simply a start in x and a start in y.
    """

    # For h = `batch`, the pair (a, b) tests the starts b·h + t in y against a·h + t - s in x, for
    # all t and s below h. So it tests h shifts at h starts each, and every two starts belong to
    # exactly one pair. Positions in x count modulo its padded length. The low bits of an index are
    # b, then comes a, and a further bit chooses the strand if both are searched.

    length: int
    batch: int
    padded: tuple[int, int]  # for x and for y, a power of two that is greater than its length

    @property
    def blocks(self) -> tuple[int, int]:
        """The numbers of blocks in the padded inputs x and y."""
        return self.padded[0] // self.batch, self.padded[1] // self.batch

    def split(self, index: int) -> tuple[int, int, int]:
        """Return what an index names: the strand, the block of x and the block of y."""
        rest, b = divmod(index, self.blocks[1])
        return *divmod(rest, self.blocks[0]), b

    def index(self, strand: int, a: int, b: int) -> int:
        """Return the index that names a strand, block `a` of x and block `b` of y."""
        return (strand * self.blocks[0] + a % self.blocks[0]) * self.blocks[1] + b

    def quarters(self, index: int) -> tuple["Pairs", list[int]]:
        """Split a pair of blocks into the four pairs of half the size that test the same starts.

        Return the oracle for blocks of that size, and the four indices.
        """
        (strand, a, b), half = self.split(index), replace(self, batch=self.batch // 2)
        return half, [half.index(strand, 2 * a + t - s, 2 * b + t) for t in (0, 1) for s in (0, 1)]

    def positions(self, shape: Shape, index: int) -> tuple[int, ...]:
        """Convert an index of blocks of size 1 into the match's start in each input string."""
        # The reverse strand counts from N, as in `Starts.positions`.
        strand, i, j = replace(self, batch=1).split(index)
        return strand * shape.size + i, j


@dataclass(frozen=True)
class Palindromes:
    """A description of the oracle that marks where palindromes of `length` symbols start.

    With `centred`, it marks the centres of palindromes of at least that length instead.
    """

    # This is the palindrome oracle (ρ). It marks i if x[i : i + length] is a palindrome. A centre
    # is the middle symbol, or the left one of the middle two. A long enough palindrome holds one of
    # `length` or `length + 1` symbols around the same centre, so it is enough to test those two
    # substrings.

    length: int
    centred: bool = False
    batch: int = 1  # index g is marked if one of the `batch` positions from g · batch on is

    @property
    def offset(self) -> int:
        """The distance from a position that the oracle marks back to the first symbol it tests.

        It is half the palindrome's length, rounded down, if the oracle marks the centres of
        palindromes. It is 0 if the oracle marks their starts.
        """
        # x is loaded that many places further right, so that a rotation by the position brings the
        # first of those symbols to the front.
        return self.length // 2 if self.centred else 0

    def windows(self, shape: Shape) -> list[range]:
        """Return the position ranges of the substrings that the oracle tests for being palindromes.

        An oracle that marks starts tests one substring, of `length` symbols. One that marks centres
        also tests one of `length + 1` symbols, if the input is that long, and the shorter comes
        first. For the index i, the positions count from i - `offset`.
        """
        if not self.centred:
            return [range(self.length)]
        inset = 1 - self.length % 2
        both = range(inset, inset + self.length), range(self.length + 1)
        return [window for window in both if len(window) <= shape.sizes[0]]


Question = Shifts | Starts | Pairs | Palindromes
