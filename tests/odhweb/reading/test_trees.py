import codecs

import pytest

from odhweb.reading.encodings import decode
from odhweb.reading.problems import InvalidInput
from odhweb.reading.trees import read_tree


def test_scalars_stay_as_typed():
    tree = read_tree(b"a: [1004E, 0123, 4.50, no, 1e-3, 2024-01-02, 1:30, 'null', null]")
    assert tree.root == {"a": ["1004E", "0123", "4.50", "no", "1e-3", "2024-01-02", "1:30", "null", None]}
    assert read_tree(b'{"a": [4.50, 1e999, NaN, true]}').root == {"a": ["4.50", "1e999", "NaN", True]}


@pytest.mark.parametrize("text", ["a:\n  b: 1\n  b: 2\n", '{"a": {\n"b": 1,\n"b": 2}}'])
def test_a_key_given_twice_is_a_problem_with_both_lines(text):
    [problem] = read_tree(text.encode()).problems
    assert (problem.place, problem.line) == ("a.b", 3)
    assert "first on line 2" in problem.message


def test_a_comma_in_a_number_inside_braces_does_not_cut_it():
    root = read_tree(b"a: {flow: 3,660 cfm, volume: 1,000,000.5 ft^3, share: 0,5, count: 1, 2}").root
    assert root["a"] == {
        "flow": "3,660 cfm",
        "volume": "1,000,000.5 ft^3",
        "share": "0,5",
        "count": "1",
        "2": None,
    }


def test_aliases_and_merges():
    root = read_tree(b"a: &row {x: 1, y: 2}\nb: {y: 3, <<: *row}\nc: *row").root
    assert (root["b"], root["c"]) == ({"x": "1", "y": "3"}, {"x": "1", "y": "2"})


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [{f'*a{n - 1},' * 9}]\n" for n in range(1, 12))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (LAUGHS, "more than 250,000 values"),
        (f"a: &a {'x' * 100_000}\nb: [{'*a,' * 100}]", "aliases written out"),
        ("a: [" + "x, " * 10_001 + "{never read", "a: There are too many entries. The limit is 10,000"),
        ("a: &a [*a]", "no finished anchor"),
        ("a: " + "[" * 20 + "]" * 20, "more than 20 deep"),
        ("[" * 21 + "]" * 21, "more than 20 deep"),
        ("[" * 100_000, "more than 20 deep"),
        ("#" * (5 * 1024 * 1024 + 1), "5 MB"),
        ("a: !!python/object/apply:os.getcwd []", "line 1: The YAML tag"),
        ("a: 1\n---\nb: 2", "line 3: A second document"),
        ("a:\n\tb: 1", "line 2: This is not valid YAML.*not tabs"),
        ("a: 1\nb:\xa02\nc: 3", "line 2: A no-break space"),
        ("```yaml\na: 1\n```", "line 1: .*Markdown fence"),
        ('// Exported\n{\n"a": 1,\n"b": 2}', "line 1: .*comment"),
        ("a: 1\nb: \x07", "line 2: .*U\\+0007"),
        ('{"a": 1,\n "b" 2}', "line 2: This is not valid JSON"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals_name_their_cause(text, cause):
    with pytest.raises(InvalidInput, match=cause):
        read_tree(text.encode())


@pytest.mark.parametrize("text", ["a: " + "[" * 19 + "]" * 19, "[" * 20 + "]" * 20])
def test_twenty_deep_is_allowed(text):
    assert read_tree(text.encode()).root


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
        lambda text: text.encode("utf-16-le"),
        lambda text: text.encode("utf-32"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
    ],
)
@pytest.mark.parametrize("text", ["name: Kälte\nvolume: 5 m³\n", '{\n"name": "Kälte", "volume": "5 m³"}'])
def test_any_encoding_and_line_end(save, text):
    assert read_tree(save(text)).root == {"name": "Kälte", "volume": "5 m³"}


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Vanne à boisseau, Détendeur, Tuyère", "mac_roman"),
        ("Schlauch für Kälte, Rückschlagventil", "cp850"),
        ("Клапан, Сварной шов, Труба", "cp1251"),
        ("液体窒素バルブ, 配管, 溶接", "cp932"),
        ("Zawór bezpieczeństwa, Zbiornik ciekłego azotu, złącze wężowe", "cp1250"),
        ("Soupape de sécurité, près de la tuyère; Válvula pequeña", "cp1252"),
        *(
            (f"Name,Leak,Basis\nValve,{cells}", "cp1252")
            for cells in ("5 m³/h gas,", "1 g/s,20 °C", "1 g/s,20 µm")
        ),
        ("operator’s “valve” – 5 µm", "cp1252"),
    ],
)
def test_a_legacy_code_page_is_guessed_and_named(text, encoding):
    assert decode(text.encode(encoding)) == (text, encoding)


def test_utf8_is_never_taken_for_a_code_page():
    for text in ("5 m³/h", "20 °C → 1×10⁻⁶ µm", "Zawór", "é"):
        assert decode(text.encode()) == (text, None)


@pytest.mark.parametrize("data", [b"name: a\0b\n", b"name: a\0bc\n"])
def test_a_nul_is_not_taken_for_a_sign_of_utf16(data):
    with pytest.raises(InvalidInput, match="not text"):
        decode(data)
