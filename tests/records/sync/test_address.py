import pytest

from benchapp.errors import Refused
from benchapp.records.sync.address import check_url


@pytest.mark.parametrize(
    "url",
    [
        "",
        "postgresql://bench@server/lab",
        " postgres://server:5433/lab?sslmode=verify-full&passfile=/etc/lab.pass ",
        "postgresql://bench%40site@[fd00::1]:5433,spare:5434/lab",
        "postgresql:///lab?host=/run/postgresql",
        "host=server dbname='soil lab' user = bench",
        "service=lab",
    ],
)
def test_an_address_without_a_password_is_accepted(url):
    assert check_url(url) is None


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://bench:s3cret@server/lab",
        "postgresql://:s3cret@server/lab",
        "postgresql://bench:s3cret@s3cret@server/lab",
        "postgresql://bench:12/s3cret@server/lab",
        "postgresql://bench:s3cret?s3cret#@server/lab",
        "postgresql://server/lab?password=s3cret",
        "postgresql://server/lab?%70assword=s3cret",
        "postgresql://server/lab?sslpassword=s3cret",
        "host=server PASSWORD = 's3cret'",
        "Server=server;Pwd=s3cret",
        "dbname=postgresql://bench:s3cret@server/lab",
        "bench:s3cret@server/lab",
    ],
)
def test_a_password_is_refused_and_not_repeated(url):
    with pytest.raises(Refused, match="holds a password") as refusal:
        check_url(url)
    assert "s3cret" not in str(refusal.value)


@pytest.mark.parametrize(
    "url", ["s3cret", "postgresql://bench:s3cret/lab", "mysql://s3cret/lab", "host=a s3cret", "host=s3cret\0"]
)
def test_what_is_no_address_is_refused_and_not_repeated(url):
    with pytest.raises(Refused, match="cannot be read") as refusal:
        check_url(url)
    assert "s3cret" not in str(refusal.value)
