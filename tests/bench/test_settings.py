import pytest

from benchapp.bench.folder import BenchFolder
from benchapp.errors import Refused

BALANCE = '[[instrument]]\nname = "Balance 1"\nprotocol = "mt-sics"\nport = "COM3"\n'
FILE = f'[lab]\nname = "Laboratoire Été"\n\n{BALANCE}readability = "0.01 g"\ncapacity = "4.2 kg"\n'


@pytest.fixture
def folder(home):
    folder = BenchFolder(home)
    folder.make()
    return folder


def test_a_new_folder_gets_a_file_that_reads(folder):
    assert folder.settings_file.is_file()
    assert (folder.settings().lab.paper, folder.settings().instruments) == ("A4", ())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_file_reads_however_notepad_saved_it(folder, encoding):
    folder.settings_file.write_bytes(FILE.replace("\n", "\r\n").encode(encoding))
    settings = folder.settings()
    assert settings.lab.name == "Laboratoire Été"
    assert [(i.name, i.kind, i.readability, i.capacity) for i in settings.instruments] == [
        ("Balance 1", "balance", "0.01 g", "4.2 kg")
    ]


def test_letter_case_and_a_decimal_comma_do_not_matter(folder):
    folder.settings_file.write_text(
        '[Lab]\nPaper = "letter"\n[[Instrument]]\nName = "B"\nProtocol = "MT-SICS"\n'
        'port = "COM3"\nreadability = "0,01 G"\n'
    )
    assert (folder.settings().lab.paper, folder.settings().instruments[0].readability) == ("Letter", "0.01 g")


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        ("[lab\n", "line 1"),
        (
            BALANCE + 'readabilty = "0.01 g"',
            "Balance 1: There is no setting called readabilty. Did you mean readability?",
        ),
        (BALANCE + 'readability = "0.01"', "unit"),
        (BALANCE + 'capacity = "4200 mm"', "capacity"),
        (BALANCE + 'readability = "0 g"', "readability"),
        (BALANCE * 2, "Two instruments are called Balance 1"),
        (BALANCE.replace("[[instrument]]", "[instrument]"), "double brackets"),
        ('[[instrument]]\nprotocol = "mt-sics"\nport = "COM3"', "Instrument 1: The name is missing"),
        ('[lab]\nunits = "metric"', "si or us"),
        ('[bench]\nsound = "no"', "true or false"),
        ("[backup]\nkeep = 0", "from 1 to"),
        ("[limits]\nmin_trials = 1", "min_trials"),
        ('lab = "Ours"', "[lab]"),
    ],
)
def test_a_mistake_is_named(folder, text, sentence):
    folder.settings_file.write_text(text)
    with pytest.raises(Refused) as refusal:
        folder.settings()
    assert sentence in str(refusal.value) and "bench.toml" in str(refusal.value)


@pytest.mark.parametrize("quote", ['"', "", "“"])
def test_a_password_is_refused_without_being_repeated_even_on_a_broken_line(folder, quote):
    folder.settings_file.write_text(
        f"[sync]\nurl = {quote}postgresql://bench:hunter2@labserver/lab{quote}\n", encoding="utf-8"
    )
    with pytest.raises(Refused) as refusal:
        folder.settings()
    assert "hunter2" not in str(refusal.value)


def test_a_change_that_would_not_read_leaves_the_file_as_it_was(folder):
    before = folder.settings_file.read_bytes()
    with pytest.raises(Refused):
        folder.change_settings(lambda document: document["lab"].update(paper="A5"))
    assert folder.settings_file.read_bytes() == before
