"""This module detects a file's format, such as FASTA or GenBank, from its content.

Each format's pattern is strict enough that prose does not match it. Formats that we cannot read are
detected too, so that they are refused by name and never compared as text.

Every pattern must fail in linear time. So a repeat is possessive (`*+`, `++`) wherever what follows
it could match the same symbols, and a pattern that is tried on each line never skips blank lines
first. `make fuzz` looks for patterns that break this.
"""

import re

from qsubstr.inputs import letters
from qsubstr.inputs.letters import HEAD

# Binary formats are recognised by their first bytes, after any decompression.
_BINARY = {
    "twobit": rb"\x43\x27\x41\x1a|\x1a\x41\x27\x43",
    "nib": rb"\x3a\x3d\xe9\x6b|\x6b\xe9\x3d\x3a",
    "abi": rb"ABIF[\0-\x08]",
    "sff": rb"\.sff\0",
    "snapgene": rb"\x09\0\0\0.SnapGene",
    "BAM": rb"BAM\x01",
    "CRAM": rb"CRAM[\x01-\x04]",
    "bigBed, bigMaf or bigPsl": rb"\xeb\xf2\x89\x87|\x87\x89\xf2\xeb",
    "Gene Construction Kit": rb"\0\0\0[\x0c-\x17]\0\0\0\x0c",
    "DNA Strider": rb"\0[\x01-\x04][\0\x01].{25}\0.{83}[A-Za-z]{8}",
}
_NUMBER = r"\d+\t"
_TEXT = {
    "gff3": r"\A\s*+##gff-version\b|^\S++\t[^\t\n]*+\t\S++\t\d++\t\d++\t\S++\t[-+.?]\t[.012]\t",
    "genbank": r"^[^\S\n]*+LOCUS\s++\S.*\d\s++(bp|aa)\b|\A\s*+LOCUS {2,}+\S|^LOCUS\b.*+\n++(?=DEFINITION |ACCESSION |FEATURES |ORIGIN)",
    "swiss": r"\A(?>(?s:.*?)^ID   .*\b\d++ AA\.\s*+^(?=[A-Z]{2}   ))(?s:.*?)^(?:SQ   SEQUENCE |DT   |DE   RecName)",
    "embl": r"^ID   \S(.*+\n++(XX\s|SQ   )|(?>.*\b\d++ (BP|AA)\b).*+\n++[A-Z]{2}   )",
    "stockholm": r"\A\s*# STOCKHOLM \d",
    "nexus": r"\A\s*+#(?i:nexus)\b( *+$|(?s:.*?)(?i:\bbegin\s++\w++\s*+;))",
    "clustal": r"\A\s*+(CLUSTAL|MUSCLE|PROBCONS|MSAPROBS|Kalign|Biopython)\b((?>.*multiple (sequence )?alignment).*+\s*+^\S++\s++[A-Za-z*.~-]++\s|.*+\n\s++^\S++\s++([A-Za-z*.~-]{10} )*[A-Za-z*.~-]++( ++\d++)? *+$)",
    "msf": r"\bMSF: *\d+\s+Type: *[NP]\b|\A\s*!![NA]A_MULTIPLE_ALIGNMENT",
    "seqxml": r"\A\s*+(<\?xml[^>]*+>\s*+)?(?><!--(?s:.*?)-->\s*+)*+<seqXML\b",
    "uniprot-xml": r"\A\s*+(<\?xml[^>]*+>\s*+)?<uniprot\b",
    "ace": r"\A\s*AS \d+ \d+\s+CO ",
    "phd": r"^BEGIN_SEQUENCE .*+\s++BEGIN_(COMMENT|DNA)",
    "gfa2": r"^H\t.*VN:Z:2|\A(#.*+\n|\n)*+S\t\S++\t\d++\t[A-Za-z*]+\b",
    "gfa1": r"^H\t.*VN:Z:1|^S\t\S++\t([ACGTNacgtn]++|\*)(\t\w\w:\w:|$)",
    "EMBOSS alignment": r"^# Program: .*\n+# Rundate:|^# Aligned_sequences: \d",
    "VCF": r"\A##fileformat=VCF",
    "MAF": r"^##maf\b|^a( \w++=\S++)*+\s*+^s ++\S++ ++\d++ ++\d++ ++[-+] ",
    "Mauve XMFA": r"\A\s*#FormatVersion Mauve|\A> *\d+:\d+-\d+ [-+](?s:.*?)^=",
    "FASTA program output": r"^; (pg|mp)_name:|^FASTA searches a protein or DNA",
    "Exonerate output": r"\ACommand line: \[\S*exonerate",
    "HH-suite output": r"\AQuery .*+\nMatch_columns ++\d",
    "BLAST table": rf"\A# (T?BLAST[NPX]|(?>\S*?fasta)\S*+ -)|\A\S++\t\S++\t[\d.]++\t({_NUMBER}){{7}} *+[\d.e+-]++\t",
    "SAM": rf"\A@(HD|SQ|PG|RG)\t[A-Z]{{2}}:|\A\S+\t{_NUMBER}\S+\t{_NUMBER}{_NUMBER}(\*|(\d+[MIDNSHP=X])+)\t",
    "PSL": rf"\ApsLayout version|\A({_NUMBER}){{8}}[-+]{{1,2}}\t",
    "UCSC chain": r"\A(#.*\n)*chain [\d.]+ \S+ \d+ [-+] \d+ \d+ \S+ \d+ [-+] ",
    "BED": rf"\A((track|browser) .*\n|#.*\n)*((chr|scaffold|contig)\S*\t{_NUMBER}\d+\s|\S+\t{_NUMBER}{_NUMBER}\S+\t\S+\t[-+]\s)",
    "PDB": r"^(SEQRES +\d+ . +\d+ +[A-Z]|(ATOM  |HETATM)[ \d]{5} .{18}[ \d-]{4}\.\d{3})|\AHEADER    .{40}\d\d-[A-Z]{3}-\d\d",
    "mmCIF": r"\A(#.*\n|\s)*data_\S+\s+(#\s+)?(loop_\s+)?_\w+\.\w+",
    "pir": r"\A[^>]*+(?<![^\s])>(P1|F1|D1|DL|DC|RL|RC|N1|N3|XX);.*+\n.*+\n[A-Za-z\s./~-]*+(\*|\Z)",
    "QUAL": r"\A\s*+(>.*+\n(?=[ \t]*+-?\d)[\d\s-]++)++(>.*+)?\Z",
    "phylip": r"\A\s*+\d++[ \t]++\d++[ \t]*+[A-Z ]*+\n++.{0,10}(\S*+[ \t]++)?([A-Z?.*-]{5}|[acgtun?.-]{5})[A-Za-z?.* \t-]*+$",
    "ig": r"\A(;.*\n)+[^\s;>@#]+ *\n([A-Za-z?-]+\n)*?([A-Za-z?-]*[12]\s|[A-Z?-]{10,}\n|[ACGTacgt?-]{30})",
    "tab": r"\A(\s*+[^\t\n]++\t(?>([A-Z*-]{10,}+|[ACGTUNacgtun-]{4,}+)[ \t]*+(\n|\Z)))++\s*+[^\t\n]*+(\t[A-Za-z*-]*+)?\Z",
}
_FASTQ, _FASTA = (re.compile(rf"^[^\S\n]*+{sign}", re.MULTILINE) for sign in "@>")
_HEADER_OR_COMMENT = re.compile(r"^[^\S\n]*+[>;#].*", re.MULTILINE)
_SEQUENCE_LINES = re.compile(r"(?:[A-Za-z*.~\s-]++|[;#].*)*+(\+|\Z)")
_EMPTY_READS = re.compile(r"(?:\s*+@.*+\s++\+.*+)*+")


def of_bytes(data: bytes) -> str | None:
    """Return the name of the binary file format that `data` starts like, or None."""
    return next((kind for kind, mark in _BINARY.items() if re.match(mark, data, re.DOTALL)), None)


def of_text(text: str) -> str:
    """Return the name of the sequence or alignment format that the text is in, or else "text".

    The format is recognised even if a few invalid characters stand among a sequence's letters, so
    that the parser can then report them.
    """
    if (found := _strictly(text)) != "text":
        return found
    cleaned, strays = letters.without_strays(text[:HEAD])
    found = _strictly(cleaned) if strays else "text"
    # Only a header's sign is evidence enough against many strays, or in a text of a line or two.
    sure = found in ("fasta", "fastq", "pir") or (strays <= 2 <= cleaned.strip().count("\n"))
    return found if sure else "text"


def _strictly(text: str) -> str:
    """Return the name of the sequence or alignment format that the text is in, or else "text".

    Unlike `of_text`, this makes no second attempt with stray characters removed.
    """
    head = text[:HEAD]
    # No other pattern may claim a plain FASTA or FASTQ file, whose titles can say anything.
    kinds = ("pir", "QUAL", "Mauve XMFA", "SAM") if head.lstrip().startswith((">", "@")) else _TEXT
    if found := next((k for k in kinds if re.search(_TEXT[k], head, re.MULTILINE)), None):
        return found
    return "fastq" if _is_fastq(text) else "fasta" if _is_fasta(text) else "text"


def start_of(text: str, kind: str) -> re.Match[str] | None:
    """Find the sign that opens the first header: `>` if `kind` is "fasta", else FASTQ's `@`.

    Return None if the text has no header.
    """
    return (_FASTA if kind == "fasta" else _FASTQ).search(text)


def _is_fastq(text: str) -> bool:
    """Return whether the text looks like FASTQ: an `@` header, a sequence, then a `+` line."""
    if not (header := _FASTQ.search(text, 0, HEAD)):
        return False
    if (empty := _EMPTY_READS.match(text, header.start())) and empty[0]:
        if not text[empty.end() : empty.end() + HEAD].strip():
            return "\n+\n" in f"{empty[0]}\n"
        header = _FASTQ.search(text, empty.end()) or header
    start = text.find("\n", header.end()) + 1
    lines = _SEQUENCE_LINES.match(text, start) if start else None
    bases = text[start : min(lines.start(1), start + HEAD)] if lines and lines[1] else ""
    return letters.is_sequence(letters.COMMENT.sub("", bases), titled=True)


def _is_fasta(text: str) -> bool:
    """Return whether the text looks like FASTA: a `>` header, then a sequence and not prose."""
    if not (header := _FASTA.search(text, 0, HEAD)):
        return False
    titled = bool(letters.COMMENT.sub("", text[: header.start()]).strip())
    body = _HEADER_OR_COMMENT.sub("", text[header.start() : header.start() + HEAD])
    if letters.is_sequence(body, titled) or not (titled or body.strip()):
        return True
    # A line of words below a long sequence is a fault to report, too.
    rest = letters.SENTENCE.sub("", body)
    mostly = sum(map(str.isalpha, rest)) >= max(letters.LEAST_BARE, len(body) / 2)
    return mostly and not titled and letters.is_sequence(rest, titled=True)
