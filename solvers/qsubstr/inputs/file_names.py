"""This module knows the endings of file names, such as `.fa.gz`.

A file's format is told from its content. Its name only names an input, and shows what the user
expected to find in it.
"""

from pathlib import Path

_PACKED = ("gz", "bgz", "bz2", "xz")
_SEQUENCES = (
    *("fa", "fas", "fasta", "fna", "faa", "ffn", "frn", "fsa", "mfa", "afa", "fq", "fastq"),
    *("gb", "gbk", "gbff", "genbank", "embl", "gff", "gff3", "gfa", "2bit", "nib", "ab1", "sff"),
    *("pir", "aln", "clustal", "sto", "stk", "stockholm", "phy", "phylip", "nex", "nexus", "msf"),
)
_TABLES = ("csv", "tsv", "jsonl", "ndjson")
_OTHERS = (
    *("seq", "pep", "cds", "dna", "rna", "aa", "nt", "gp", "gpff", "emb", "swiss", "sp", "nbrf"),
    *("fastg", "gfa1", "gfa2", "ace", "phd", "ig", "tab", "abi", "nxs", "sth", "a2m", "a3m", "ape"),
    *("txt", "text", "md", "rst", "tex", "log", "dat", "bin", "raw", "out", "xml", "html", "htm"),
    *("json", "toml", "yaml", "yml", "ini", "py", "c", "h", "cpp", "java", "js", "rs", "go", "sh"),
)


def stem(path: Path) -> str:
    """Return a file's name without its known endings: "mt" for mt.fa.gz, but "E.coli" as it is."""
    bare = unpacked(path)
    return bare.stem if _ending(bare) in (*_SEQUENCES, *_TABLES, *_OTHERS) else bare.name


def unpacked(path: Path) -> Path:
    """Return a file's name without the ending of a compressed file, if it has one."""
    return Path(path.stem if promises_compression(path) else path.name)


def promises_compression(path: Path) -> bool:
    """Return whether a file's name ends like that of a compressed file, such as genes.fa.gz."""
    return _ending(path) in _PACKED


def promises_sequences(path: Path) -> bool:
    """Return whether a file is named as a sequence file, such as genes.fa or genes.gbk.gz."""
    return _ending(unpacked(path)) in _SEQUENCES


def promises_table(path: Path) -> bool:
    """Return whether a file is named as a table, such as pairs.csv."""
    return _ending(unpacked(path)) in _TABLES


def _ending(path: Path) -> str:
    return path.suffix[1:].lower()
