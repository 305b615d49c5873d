import codecs
from decimal import Decimal

import pytest

from benchapp.errors import Refused
from benchapp.text import Text, decode, parse_toml, read_text, split_rows

SAMPLE = "name,t (°C),V (cm³)\nMüller,21.4,5\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_every_way_of_saving_gives_the_same_text(encoding, end):
    assert decode(SAMPLE.replace("\n", end).encode(encoding), "a.csv").content == SAMPLE


def test_a_guessed_code_page_is_told_with_a_word_to_check_it_by():
    (note,) = decode(SAMPLE.encode("cp1252"), "a.csv").notes
    assert "cp1252" in note and "Müller" in note


def test_unit_signs_alone_need_no_note():
    assert decode("21 °C, 5 cm³".encode("cp1252"), "a.csv").notes == ()


@pytest.mark.parametrize(
    ("word", "page"),
    [
        ("Скважина", "cp1251"),
        ("Łódź", "cp1250"),
        ("Michał", "cp1250"),
        ("試料", "cp932"),
        ("Άργιλος", "cp1253"),
    ],
)
def test_another_script_is_refused_until_its_encoding_is_named(word, page):
    data = f"a,b\n{word},1\n".encode(page)
    with pytest.raises(Refused, match=r"line 2.*--encoding"):
        decode(data, "a.csv")
    assert word in decode(data, "a.csv", page).content


def test_utf8_with_one_stray_byte_is_not_read_as_a_code_page():
    with pytest.raises(Refused, match="line 2"):
        decode("Müller\n".encode() + b"21 \xb0C\n", "a.csv")


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", None, "not a text file"),
        (codecs.BOM_UTF8 + b"a\n\xff", None, "line 2"),
        (b"a", "klingon", "no encoding"),
    ],
)
def test_what_cannot_be_decoded_is_refused(data, encoding, message):
    with pytest.raises(Refused, match=message):
        decode(data, "a.csv", encoding)


def test_missing_files_folders_and_large_files_are_refused(tmp_path):
    (tmp_path / "big").write_bytes(b"x" * 11)
    assert read_text(tmp_path / "big", limit=11).content == "x" * 11
    for name, message in [("none", "no file"), ("", "folder"), ("big", "limit")]:
        with pytest.raises(Refused, match=message):
            read_text(tmp_path / name, limit=10)


def test_toml_keeps_the_digits_of_a_bare_number():
    value = parse_toml(Text("a.toml", "g = 2.70"))["g"]
    assert isinstance(value, Decimal) and str(value) == "2.70"


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("port = COM3", 'port = "COM3"'),
        ("name = “Balance”", "straight quotes"),
        ('logo = "C:\\Lab\\logo.png"', "single quotes"),
        ("a = 2", "twice"),
        ('b = "open', "cannot read"),
    ],
)
def test_toml_errors_name_the_line_and_the_cure(line, advice):
    with pytest.raises(Refused, match=r"a\.toml, line 2") as refusal:
        parse_toml(Text("a.toml", f"a = 1\n{line}\n"))
    assert advice in str(refusal.value)


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        ("a,b\n\n,\n1,2", [(1, ["a", "b"]), (4, ["1", "2"])]),
        ("Site, 2\na;b\n1,5;2,5\n", [(1, ["Site, 2"]), (2, ["a", "b"]), (3, ["1,5", "2,5"])]),
        ("a\tb\n1,5\t2\n", [(1, ["a", "b"]), (2, ["1,5", "2"])]),
        ("sep=:\na:b\n", [(2, ["a", "b"])]),
        ('a, "b\nc"\n3" tube,x\n', [(1, ["a", "b\nc"]), (2, ['3" tube', "x"])]),
        ("1,2\n", [(1, ["1", "2"])]),
    ],
)
def test_rows_are_split_and_numbered_as_a_spreadsheet_would(content, rows):
    assert list(split_rows(Text("a.csv", content))) == rows


@pytest.mark.parametrize(("cell", "message"), [('"open\n1,2', "quote"), ("x" * 10_001, "limit")])
def test_a_cell_without_end_is_refused_by_row(cell, message):
    with pytest.raises(Refused, match=f"row 2.*{message}"):
        list(split_rows(Text("a.csv", f"a,b\n1,{cell}\n")))


@pytest.mark.parametrize("line", ["url = postgresql://bench:hunter2@host/lab", "password = hunter2"])
def test_a_broken_line_with_a_password_is_not_quoted(line):
    with pytest.raises(Refused, match="line 1") as refusal:
        parse_toml(Text("bench.toml", line))
    assert "hunter2" not in str(refusal.value)
