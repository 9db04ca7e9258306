import gzip

import pytest

import hamlets


def test_a_file_of_too_many_lines_is_refused(read, monkeypatch):
    monkeypatch.setattr("hamlets.inputs.decoding.MAX_LINES", 10)
    with pytest.raises(hamlets.InputError, match="11 lines are over the limit"):
        read("g.csv", "a,b\r" * 11)


def test_a_file_that_unpacks_past_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr("hamlets.inputs.decoding.MAX_FILE_BYTES", 2**20)
    with pytest.raises(hamlets.InputError, match="over the limit"):
        read("g.csv.gz", gzip.compress(b"a,b\n" * 2**20))
