r"""Rendering a report's tables for LaTeX, so that users' names stay text.

A file needs no package, and is meant for `\input`. It compiles with pdfLaTeX, XeLaTeX and LuaLaTeX.
If the document loads graphicx, a table that is too wide is shrunk to the width of the text.
A letter that the engine or the document's font cannot set is shown by its code, as in [U+6771].
"""

import unicodedata
from collections.abc import Sequence
from textwrap import wrap

from qsubstr.core.wording import count, probability
from qsubstr.report.analysis.rows import Cell, Table

_ROWS = 25  # of one tabular, since that cannot break across pages
_HEADING_WIDTH, _CELL_WIDTH = 9, 34  # the characters after which a text is broken at a space
_SPECIAL = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*"},  # these would be options of a row's end
    # These would join the next sign in a ligature, which LuaLaTeX makes even across an empty group.
    **{sign: rf"{sign}\kern0pt{{}}" for sign in "-,!?"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    "'": r"\textquotesingle{}",
    '"': r"\texttt{\char34}",
}
# What pdfLaTeX can set with no package: our own signs, accents on Latin letters, and Greek.
_SIGNS = {
    **{sign: f"$^{digit}$" for digit, sign in enumerate("⁰¹²³⁴⁵")},
    "√": r"$\surd$",
    "±": r"$\pm$",
    "µ": r"$\mu$",
    "…": r"\dots{}",
    "·": r"$\cdot$",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "æ": r"\ae{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
    **{
        letter: f"$\\{unicodedata.name(letter).split()[-1].lower().replace('lamda', 'lambda')}$"
        for letter in "αβγδεζηθικλμνξπρστυφχψω"
    },
    "Ω": r"$\Omega$",
    "≥": r"$\geq$",
    "≤": r"$\leq$",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
# The arguments are a letter's code, the letter, and what to set if the font does not have it.
_LETTER = r"""\ifdefined\Umathchar
  \providecommand\qsubstrletter[3]{\iffontchar\font#1 #2\else#3\fi}%
\else
  \providecommand\qsubstrletter[3]{#3}%
\fi
"""
# This sets the table that is in box 0.
_FITTED = r"""\ifdim\wd0>\linewidth\ifdefined\resizebox
  \setbox2=\box0 \sbox0{\resizebox{\linewidth}{!}{\usebox2}}%
\fi\fi
\noindent\usebox0\par\smallskip"""


def as_latex(table: Table) -> str:
    """Return a report's table as LaTeX source, with its explanatory note below it.

    Only the columns in `table.main` are kept, if that is set, and empty columns are dropped. A long
    table is split into several, since one cannot break across pages.
    """
    wanted = map(table.headings.index, table.main or table.headings)
    columns = [at for at in wanted if any(row[at] not in (None, "") for row in table.rows)]
    numeric = [all(not isinstance(row[at], str) for row in table.rows) for at in columns]
    opening = f"\\sbox0{{\\begin{{tabular}}{{{''.join('lr'[each] for each in numeric)}}}"
    heading = _row([table.labels[at] for at in columns], _HEADING_WIDTH)
    lines = [
        f"% {table.title}. Written by qsubstr.",
        _LETTER + r"\begingroup\footnotesize\tabcolsep=3pt",
    ]
    for start in range(0, len(table.rows), _ROWS):
        rows = (
            _row([row[at] for at in columns], _CELL_WIDTH)
            for row in table.rows[start : start + _ROWS]
        )
        lines += [
            opening,
            r"\hline",
            heading,
            r"\hline",
            *rows,
            r"\hline",
            r"\end{tabular}}%",
            _FITTED,
        ]
    lines += [f"\\noindent {escaped(table.note)}\\par"] if table.note else []
    return "\n".join([*lines, "\\endgroup\n"])


def escaped(text: str) -> str:
    """Escape text for LaTeX, so that every character is printed as it stands."""
    return "".join(
        _SPECIAL.get(c, c) if c.isascii() else _letter(c)
        for c in unicodedata.normalize("NFC", text)
    )


def _letter(letter: str) -> str:
    """Return the LaTeX that prints one non-ASCII letter, with a fallback if the font lacks it."""
    base, *marks = list(unicodedata.normalize("NFD", letter))
    instead = _SIGNS.get(letter, f"{{[U+{ord(letter):04X}]}}")
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        instead = f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"\\qsubstrletter{{{ord(letter)}}}{{{letter}}}{{{instead}}}"


def _row(cells: Sequence[Cell], width: int) -> str:
    """Return one row of a LaTeX table, with text cells wrapped at `width` characters."""
    shown = (_lines(cell, width) if isinstance(cell, str) else _number(cell) for cell in cells)
    return " & ".join(shown) + r" \\"


def _lines(text: str, width: int) -> str:
    """Return a LaTeX table cell for this text, wrapped if it has more than `width` characters."""
    lines = [*map(escaped, wrap(text, width, break_long_words=False, break_on_hyphens=False))]
    if len(lines) < 2:
        return escaped(text)
    return r"\begin{tabular}[t]{@{}l@{}}" + r"\\".join(lines) + r"\end{tabular}"


def _number(cell: float | None) -> str:
    """Format a number for a LaTeX table, so that a probability just below 1 is not shown as 1."""
    if cell is None:
        return ""
    if 0.999 < cell < 1:
        return f"${probability(1 - cell)}$"
    text = (
        f"{cell:,}"
        if isinstance(cell, int)
        else count(cell)
        if abs(cell) >= 1000
        else f"{cell:z.3g}"
    )
    digits, _, power = text.replace(",", "{,}").partition("e")
    return f"${digits}" + (f"\\times10^{{{int(power)}}}$" if power else "$")
