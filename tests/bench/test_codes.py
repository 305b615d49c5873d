from hypothesis import given
from hypothesis import strategies as st

from benchapp.bench.codes import Code


def test_the_form_of_a_printed_label_never_changes():
    assert Code.read("QXBT5437") == Code("tin", "T7")
    assert str(Code("test", "7K3M")) == "QXBS374B334D"


@given(st.sampled_from(["test", "tin"]), st.text(min_size=1))
def test_any_name_comes_back_from_letters_and_digits_in_either_case(kind, name):
    printed = str(Code(kind, name))
    assert printed.isascii() and printed.isalnum()
    assert Code.read(printed.lower()) == Code(kind, name)
