import gzip
import io
import zipfile

import numpy as np
import pytest

import trophiclab as tl
from trophiclab.io.text import LIMITS

ENTITY = '<?xml version="1.0"?>\n<!DOCTYPE graphml [<!ENTITY a "aaaa">]><graphml>&a;</graphml>'


def zipped(contents):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", contents)
    return data.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "*Vertices 99999999999\n*Arcs\n1 2\n",
        "%%MatrixMarket matrix coordinate pattern general\n9999999999 9999999999 1\n1 2\n",
        "%%MatrixMarket matrix coordinate pattern general\n9 9 99999999999999999999\n1 2\n",
        "%%MatrixMarket matrix array real general\n1000000 1000000\n1\n",
    ],
)
def test_an_absurd_declared_size_is_refused(read, text):
    with pytest.raises(ValueError, match="past the limit"):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "*Vertices 10000000\n*Arcs\n1 2\n",
        "%%MatrixMarket matrix coordinate pattern general\n9000000 9000000 1\n1 2\n",
    ],
)
def test_three_lines_cannot_declare_millions_of_nodes(read, text):
    with pytest.raises(ValueError, match="nearly all would have no edge"):
        read(text)
    assert read(text.replace("000000", "000")).n_edges == 1


@pytest.mark.parametrize("pack", [bytes, gzip.compress, zipped])
def test_the_size_limit_counts_expanded_bytes(read, monkeypatch, pack):
    monkeypatch.setitem(LIMITS, "bytes", 10_000)
    with pytest.raises(ValueError, match="limit of 10,000 bytes"):
        read(pack(b"a b\n" * 5000))


@pytest.mark.parametrize("what", ["lines", "rows", "edges", "cells", "characters on a line"])
def test_each_limit_is_kept(read, monkeypatch, what):
    monkeypatch.setitem(LIMITS, what, 3)
    with pytest.raises(ValueError, match=f"limit of 3 {what}"):
        read("a b\nb c\nc d\nd e\n")


@pytest.mark.parametrize("data", [ENTITY.encode(), ENTITY.encode("utf-16"), zipped(ENTITY)])
def test_xml_entities_are_refused(read, data):
    with pytest.raises(ValueError, match="Line 2 declares the XML entity"):
        read(data)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"# only a comment\n", "empty"),
        (b"source,target\n", "no edges"),
        (gzip.compress(b"a b\nb c\n")[:-6], "damaged"),
        (b"\xd0\xcf\x11\xe0 an old workbook", "save it as CSV or xlsx"),
        (gzip.compress(bytes(10**6)), "not text"),
        (zipped("a,b"), "not a sound xlsx"),
        ("é,ü\nü,ö\n".encode() + b"caf\xe9,x\n", "Line 3 is not utf-8"),
        (b'{"nodes": [], "links": []}', "JSON"),
        (b"digraph G {\na -> b\n}", "DOT"),
    ],
)
def test_a_file_that_holds_no_network(read, data, message):
    with pytest.raises(ValueError, match=message):
        read(data)


def test_a_path_that_is_no_file(tmp_path):
    with pytest.raises(FileNotFoundError, match="no file"):
        tl.read_network(tmp_path / "missing.csv")
    with pytest.raises(ValueError, match="Cannot read"):
        tl.read_network(tmp_path)


@pytest.mark.parametrize("suffix", [".csv", ".tsv.gz", ".gml", ".graphml", ".net"])
@pytest.mark.parametrize("what", ["rows", "edges", "bytes", "lines", "declared nodes"])
def test_whatever_is_written_can_be_read(tmp_path, monkeypatch, suffix, what):
    net, path, refused = tl.Network(np.eye(6, k=1)), tmp_path / f"web{suffix}", 0
    for limit in [*range(4, 22), 100, 10**4]:
        monkeypatch.setitem(LIMITS, what, limit)
        try:
            tl.write_network(net, path)
        except ValueError as error:
            refused += 1
            assert "could not be read" in str(error) and not path.exists()
        else:
            assert tl.read_network(path).n_edges == 5
    assert refused < 20
