import json

import pytest

from tests.ward.builders import pointers, raised
from ward import UnreadableJsonError, parse_json, read_json

DOCUMENT = {"name": "Zoë 王 😀", "brackets": "[" * 40 + '\\"', "numbers": [1, 1.5, 10**30]}


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le"])
@pytest.mark.parametrize("escaped", [False, True])
def test_json_is_read_however_it_was_saved(mark, encoding, escaped):
    text = json.dumps(DOCUMENT, indent=2, ensure_ascii=escaped).replace("\n", "\r\n")
    assert read_json((mark + text).encode(encoding)) == DOCUMENT


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (b'{"a": 1', "ends too early"),
        (b'{"a": 1,\n}', "trailing comma"),
        (b"// ward\n{}", "line 1, column 1: JSON has no comments"),
        (b"{'a': 1}", "double quotes"),
        (b"{}{}", "extra data"),
        ('{\n"a": "Zoë"}'.encode("cp1252"), "byte 0xEB on line 2"),
        ('{"a": 1}'.encode("utf-16")[:-1], "not valid UTF-16"),
    ],
)
def test_what_is_not_json_is_refused_with_the_cause(data, words):
    with pytest.raises(UnreadableJsonError, match=words):
        read_json(data)


@pytest.mark.parametrize(
    ("data", "pointer"),
    [
        (b'{"a": {"b": 1, "b": 1}}', "/a/b"),
        (b'{"a": [NaN]}', "/a/0"),
        (b'{"a": -Infinity}', "/a"),
        (b'{"a": 1e999}', "/a"),
        (b'{"a": ' + b"9" * 5000 + b"}", "/a"),
        (rb'{"a": "\u0000"}', "/a"),
        (rb'{"a": "\uDC00"}', "/a"),
        (rb'{"\ud800": 1}', r"/\ud800"),
    ],
    ids=range(8),
)
def test_json_that_could_not_be_stored_as_sent_is_refused_with_its_pointer(data, pointer):
    assert pointers(raised(read_json, data)) == pointers(parse_json(data)[1]) == [pointer]
