"""A table in CSV, TSV or JSON Lines is a dataset, however it was saved."""

import bz2
import csv
import gzip
import io
import json
import lzma
import random
import signal
import subprocess
import sys
import time
import unicodedata
import zipfile

import pytest

import qsubstr
from qsubstr.inputs.table_instances import read_table
from reference import lines

HEADER = ["id", "left", "right", "answer"]
ROWS = [
    ["trees", "poplar", "popular", "3"],
    ["0042", "007123", "1e5007", "3"],
    ["absent", "NA", "null", "0"],
    ["signs", 'a,b;c\t"d"|', 'c\t"d', "4"],
    ["lines", "one\n\ntwo", "e\n\nt", "4"],
    ["empty", "", "né", "0"],
    ["twin", "poplar", "popular", "3"],
]
WANTED = [(name, (left, right), int(answer)) for name, left, right, answer in ROWS]
KEYS = 'columns = ["left", "right"]\nid_column = "id"\nexpected_column = "answer"\n'


def written(rows=ROWS, header=HEADER, above=(), **dialect):
    csv.writer(file := io.StringIO(), **{"lineterminator": "\n"} | dialect).writerows(
        [*above, header, *rows]
    )
    return file.getvalue()


def as_json(**options):
    objects = (dict(zip(HEADER, [*row[:3], int(row[3])], strict=True)) for row in ROWS)
    return "".join(json.dumps(each, **options) + "\n" for each in objects)


@pytest.fixture
def read(tmp_path):
    def from_file(content, columns=("left", "right"), **keys):
        (path := tmp_path / "t.csv").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        keys = keys or {"id_column": "id", "expected_column": "answer"}
        from_file.notes = []
        return read_table(path, columns, note=from_file.notes.append, **keys)

    return from_file


SAVED = {
    "clean": written(),
    "semicolons": written(delimiter=";"),
    "tabs": written(delimiter="\t"),
    "bars": written(delimiter="|"),
    "all quoted": written(quoting=csv.QUOTE_ALL),
    "Excel's CSV UTF-8": written(lineterminator="\r\n").encode("utf-8-sig"),
    "Excel's CSV": written(delimiter=";", lineterminator="\r\n").encode("cp1252"),
    "Excel's Unicode text": written(delimiter="\t", lineterminator="\r\n").encode("utf-16"),
    "Excel's hint": "sep=;\n" + written(delimiter=";"),
    "UTF-16 without a mark": written().encode("utf-16-be"),
    "old Mac": written().replace("\n", "\r"),
    "decomposed": unicodedata.normalize("NFD", written()),
    "a title": written(above=[["Pairs; left, right", "", "", ""], [""] * 4]),
    "a title with a quote": '"5 pairs\n# made by hand\n\n' + written(),
    "capitals": written(header=["ID", " Left", "RIGHT ", "Answer"]),
    "a commented header": "#" + written(),
    "empty rows": written([[], [""] * 4, *ROWS[:2], [" "], [], *ROWS[2:], [""] * 4]),
    "empty columns": written([["", *row, "", ""] for row in ROWS], ["", *HEADER, "", ""]),
    "another order": written([row[::-1] for row in ROWS], HEADER[::-1]),
    "a line end in a name": written([[*row, "x"] for row in ROWS], [*HEADER, "my\nnote"]),
    "two files joined": written(ROWS[:3]) + written(ROWS[3:]),
    "decimals": written([[*row[:3], f"{row[3]},00"] for row in ROWS], delimiter=";"),
    "scientific": written([[*row[:3], f"{row[3]}.00E+00"] for row in ROWS]),
    "a total": written([*ROWS, ["Total", "", "", "17"]]),
    "JSON Lines with a comment": f"# pairs\n{as_json()}",
    "no last line end": written().rstrip("\n"),
    "gzip": gzip.compress(written().encode(), mtime=0),
    "bzip2": bz2.compress(written(delimiter="\t").encode()),
    "JSON Lines": as_json(),
    "JSON Lines, xz": lzma.compress(as_json(ensure_ascii=False).encode()),
    "JSON Lines from Windows": as_json()
    .replace("\n", "\r\n\r\n")
    .replace('"id', '"ID')
    .encode("utf-16"),
}


@pytest.mark.parametrize("way", SAVED)
def test_tables_as_people_save_them(read, way):
    assert read(SAVED[way]) == WANTED


def test_a_clean_table_gets_no_note_and_a_title_gets_one(read):
    read(SAVED["clean"])
    assert read.notes == []
    read(SAVED["a title"])
    assert ["above the header was left out" in note for note in read.notes] == [True]


def test_a_cell_may_hold_a_whole_document(read):
    gene, before = "ACGT\n" * 100_000 + "A", csv.field_size_limit()
    assert read(written([["g", gene, "A", "1"]]))[0].texts[0] == gene
    assert csv.field_size_limit() == before


@pytest.mark.parametrize(
    ("content", "texts", "words"),
    [
        ('left\tright\n"Hi" she said\t5" disk\n', ('"Hi" she said', '5" disk'), ""),
        ('left\tright\n"open\tx\n', ('"open', "x"), ""),
        ('left\tright\n"a"\tb\n', ("a", "b"), "quotes around a cell"),
        ('left, right\nab, "c, d"\n', ("ab", "c, d"), ""),
        ("left,right\nab, c\n", ("ab", " c"), "starts or ends with a space"),
        ("left,right,note\nab,c\n", ("ab", "c"), "row 2 has fewer cells"),
        ("left,right,LEFT\na,b,c\n", ("a", "b"), ""),
        ('{"left": 0.50, "right": 1e3}', ("0.50", "1e3"), ""),
        ('{"left": "a\u2028b", "right": "e\\u0301"}', ("a\u2028b", "é"), ""),
    ],
)
def test_cells_stay_text(read, content, texts, words):
    assert read(content, id_column=None) == [("pair 1", texts, None)]
    assert [words in note for note in read.notes] == [True] * bool(words)


def test_one_column(read):
    found = read('Text\na,b;a\n\n"x ""y"""\ntext\n', ["text"], id_column=None)
    assert [row.texts for row in found] == [("a,b;a",), ('x "y"',), ("text",)]
    with pytest.raises(qsubstr.Error, match="could be row 1 with one column, or row 2 with commas"):
        read("Text\nid,text\n1,abba\n", ["text"], id_column=None)


@pytest.mark.parametrize(
    ("cell", "length"),
    [
        ("", None),
        ("NA", None),
        (" 7 ", 7),
        ("7.0", 7),
        ("1,234", 1234),
        ("1.234,00", 1234),
        ("7.000", 7),
    ],
)
def test_known_answers(read, cell, length):
    assert read(written([["a", "x", "y", cell]]))[0].expected == length


def spreadsheet():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as book:
        book.writestr(zipfile.ZipInfo("xl/workbook.xml"), "")
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "it is empty"),
        (written([]), "no row below its header"),
        (
            written(header=["id", "lft", "right", "answer"]),
            "no column 'left'.\n.*row 1 has: 'id', 'lft'",
        ),
        (written([], [*HEADER, "left"]), "columns 2 and 5 of the header in row 1 are both named"),
        (written([*ROWS, ["x", "y"]]), r"row 9 \(line 13\) has 2 cells, and so none for 'right'"),
        (written([]) + "a,b,c,d,5\n", "row 2 has 5 cells, and the header has 4.\n.*commas"),
        (written([]) + 'a,"b,c,1\nd,e,f,1\n', "row 2 opens a quote that never closes"),
        (written([]) + 'a,"b"c,d,1\n', "row 2 has text after a closing quote"),
        ('id\tleft\tright\tanswer\na\t"b\tc\t1\nd\te"\tf\t1\n', "quotes from row 2 on could join"),
        ("id,left,right,answer,;id;left;right;answer\n", "with commas, or row 1 with semicolons"),
        (written([ROWS[0], ROWS[0]]), "row 3 has the id 'trees', as row 2 has"),
        (written([["", "a", "b", "0"]]), "row 2 has no id"),
        (written([["a", "a", "b", "-1"]]), "row 2 has '-1' for 'answer', which is no whole"),
        (written([["a", "a", "b", "2.5"]]), "row 2 has '2.5'"),
        (written([["a", "a" * 1000, "a" * 1000, "1.000"]]), "could be 1 or 1000"),
        (as_json() + '{"id": "x", "left": "a"}', "row 8 has no key 'right'"),
        (as_json() + '{"id": "x", "left": null}', "row 8 has null for 'left'"),
        (as_json() + '{"id": "x", "left": "a", "left": "b"}', "row 8 has the key 'left' twice"),
        (as_json()[:-9], "row 7 is not valid JSON"),
        (as_json().replace("answer", "anser"), "no row has a value for the key 'answer'"),
        ('[{"id": "x"}]', "row 1 is no JSON object"),
        (spreadsheet(), "is a spreadsheet.\nSave it as CSV"),
        ("<!DOCTYPE html>\n<title>Sign in</title>", "error message or a web page"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "bytes",
)
def test_an_error_names_the_row_and_the_cause(read, content, words):
    with pytest.raises(qsubstr.Error, match=f"t.csv.*{words}"):
        read(content)


def manifest(folder, content, keys=KEYS, top='solvers = "suffix-tree"'):
    (folder / "t.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    (folder / "m.toml").write_text(f'{top}\n[[data]]\ntable = "t.csv"\n{keys}')
    return folder / "m.toml"


def test_each_row_is_an_instance_and_the_folder_can_be_rerun(tmp_path):
    def bench(suite, out):
        rows = qsubstr.bench(suite, out=tmp_path / out)
        return [
            [r[k] for k in ("case", "instance", "length", "status", "checked_by")] for r in rows
        ]

    clean = bench(manifest(tmp_path, written()), "clean")
    assert [row[1:] for row in clean] == [[name, n, "ok", "manifest"] for name, _, n in WANTED]
    manifest(tmp_path, SAVED["Excel's Unicode text"])
    assert bench(tmp_path / "clean", "again") == clean


def test_a_wrong_answer_is_reported(run, tmp_path):
    keys = 'columns = "left"\nexpected_column = "answer"'
    manifest(tmp_path, written([["a", "xabba", "", "4"], ["b", "xabba", "", "5"]]), keys)
    records = lines(run("bench", "m.toml", "--json", status=1).stdout)
    found = [(r["problem"], r["instance"], r["status"], r["expected"]) for r in records]
    assert found == [("lps", "text 1", "ok", 4), ("lps", "text 2", "wrong", 5)]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("", "table needs columns"),
        ('columns = ["a", "b", "c"]', "two columns for lcs, or of one for lps"),
        (f'{KEYS}problems = "lps"', "names the inputs of lcs"),
        (f"{KEYS}sizes = 5", "sizes does not apply to table"),
        (f'{KEYS}encoding = "ascii"', "Give `encoding` to name"),
    ],
)
def test_mistakes_in_the_manifest(tmp_path, keys, words):
    with pytest.raises(qsubstr.Error, match=words):
        qsubstr.bench(manifest(tmp_path, written(), keys), out=tmp_path / "out")


@pytest.mark.slow
def test_ten_thousand_rows_resume_after_a_kill_and_are_grouped_by_size(run, tmp_path):
    draw = random.Random(0)
    texts = ["".join(draw.choices("ACGT", k=draw.randint(10, 120))) for _ in range(10_001)]
    rows = [[f"p{at}", texts[at], texts[at + 1], ""] for at in range(10_000)]
    manifest(tmp_path, written(rows), top='solvers = "dp"')
    command, results = ("bench", "m.toml", "--out", "out"), tmp_path / "out" / "results.jsonl"
    with subprocess.Popen([sys.executable, "-m", "qsubstr", *command], cwd=tmp_path) as first:
        while first.poll() is None and not (results.exists() and results.stat().st_size > 500_000):
            time.sleep(0.05)
        first.send_signal(signal.SIGKILL)
    kept = results.read_bytes().rpartition(b"\n")[0]
    assert "kept" in run(*command, "--report").stderr
    assert results.read_bytes().startswith(kept)
    records = qsubstr.results(results)
    assert [(r["instance"], r["status"]) for r in records] == [(row[0], "ok") for row in rows]
    run("report", "out", "--format", "markdown")
    medians = (tmp_path / "out" / "report.md").read_text().partition("Medians and spreads")[2]
    groups = [row.split("|") for row in medians.partition("\n#")[0].splitlines() if "| dp |" in row]
    assert 10 <= len(groups) <= 20
    assert sum(int(row[10].replace(",", "")) for row in groups) == 10_000
