import bz2
import gzip
import lzma

import pytest

import hamlets


def test_a_file_of_too_many_lines_is_refused(read, monkeypatch):
    monkeypatch.setattr("hamlets.inputs.decoding.MAX_LINES", 10)
    with pytest.raises(hamlets.InputError, match="11 lines are over the limit"):
        read("g.csv", "a,b\r" * 11)


@pytest.mark.parametrize(
    ("suffix", "compress"), [(".gz", gzip.compress), (".bz2", bz2.compress), (".xz", lzma.compress)]
)
def test_a_compressed_file_is_read_unless_it_is_damaged_or_too_long(read, monkeypatch, suffix, compress):
    monkeypatch.setattr("hamlets.inputs.unpacking.MAX_FILE_BYTES", 1000)
    packed = compress(b"2 4\n1 2\n") + compress(b"2 3\n")
    assert len(read(f"g.hgr{suffix}", packed)) == len(read("g.hgr", packed)) == 4
    with pytest.raises(hamlets.InputError, match="data is damaged"):
        read(f"g.hgr{suffix}", packed[:-9])
    with pytest.raises(hamlets.InputError, match="over the limit"):
        read(f"g.csv{suffix}", compress(b"a,b\n" * 1000))


@pytest.mark.parametrize("separator", ";, ")
def test_windows_1252_is_read_with_a_warning(read, separator):
    with pytest.warns(hamlets.InputWarning, match="g.txt: line 2: .*read as Windows-1252"):
        graph = read("g.txt", "a b\r\nc Zoë\r\nc €\r\n".replace(" ", separator).encode("cp1252"))
    assert graph.labels == ("a", "b", "c", "Zoë", "€")


def test_a_code_page_in_a_comment_does_no_harm(read):
    assert read("g.csv", b"# \x81\xe9\n" + "Zoë,b\n".encode()).labels == ("Zoë", "b")
    assert len(read("g.col", b"c by Ren\xe9\np edge 2 1\ne 1 2\n")) == 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Zoë,b\n".encode() + b"Zo\xeb,c\n", "line 2: byte 0xeb is not UTF-8 text, though other"),
        (b"a,b\n\x81,b\n", "line 2: byte 0x81 is not UTF-8 or Windows-1252"),
        (b"\x28\xb5\x2f\xfd\x04\x58", "binary"),
        (b"\xef\xbb\xbf\n\x1a", "empty"),
    ],
)
def test_what_is_text_in_no_one_encoding_is_refused(read, content, cause):
    with pytest.raises(hamlets.InputError, match=cause):
        read("g.csv", content)
