"""Users' text stays text, and the renderer fetches nothing."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from io import BytesIO

import pytest
from PIL import Image, ImageOps
from pypdf import PdfReader

from reports.note.rendering import render_note
from reports.pdf.document import Assets, CannotPrint
from reports.pdf.pictures import add_logo
from reports.pdf.printing import print_pdf
from reports.plots.stamp import stamp_svg
from tests.factories import small_document
from tests.reports.notes import picture, subject_for
from tests.reports.reading import page_image, text_of

PAPER = ["reports/print/paper.css"]


@pytest.fixture
def listener():
    """A server on loopback, and the paths that it was asked for."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", asked
        server.shutdown()


def test_the_renderer_fetches_nothing_even_if_the_html_asks(listener, tmp_path):
    address, asked = listener
    (tmp_path / "picture.png").write_bytes(picture("PNG"))
    (tmp_path / "style.css").write_text("p::after { content: 'styled' }")
    html = "".join(
        f'<link rel="stylesheet" href="{root}/style.css"><link rel="attachment" href="{root}/style.css">'
        f'<img src="{root}/picture.png">'
        for root in (address, tmp_path.as_uri())
    )

    pdf = print_pdf(f"{html}<p>plain</p>", stylesheets=PAPER, assets=Assets())

    reader = PdfReader(BytesIO(pdf.data))
    assert (asked, len(reader.pages[0].images), dict(reader.attachments)) == ([], 0, {})
    assert text_of(pdf.data) == "plain"


def test_markup_and_formulas_in_any_field_are_printed_as_typed():
    fields = ("title", "area", "fan", "mode", "row", "basis", "author", "prose")
    typed = {field: f'<b>{field}</b> "$\\x{{" {{{{ a }}}} &lt;' for field in fields}
    tree = small_document(title=typed["title"], modes=[{"name": typed["mode"]}])
    tree["area"]["name"], tree["fans"][0]["name"] = typed["area"], typed["fan"]
    tree["components"][0] |= {"name": typed["row"], "basis": typed["basis"]}
    tree["discussion"] = {"summary": f"`{typed['prose']}` <script>x</script> ![plan](plan.png)"}

    pdf = render_note(subject_for(tree, author=typed["author"]))

    text = text_of(pdf.data)
    assert [field for field in fields if typed[field] not in text] == []
    assert "<script>x</script>" in text
    assert PdfReader(BytesIO(pdf.data)).metadata.title == f"ODH-LAB-1: {typed['title']}"
    # The stamp is red, and so is nothing else on the cover.
    assert any(red > green + 8 and abs(green - blue) < 3 for red, green, blue in colours(pdf))


def colours(pdf):
    return [colour for _, colour in page_image(pdf.data, 1).getcolors(1 << 24)]


def test_a_character_that_no_font_has_is_named():
    """U+10FFFD is for private use, so no font of the machine has it."""
    pdf = print_pdf("<p>Łódź Привет φ ⁻⁹ \U0010fffd \x07</p>", stylesheets=PAPER, assets=Assets())

    assert text_of(pdf.data) == "Łódź Привет φ ⁻⁹ [U+10FFFD] [U+0007]"


def test_a_very_long_word_loses_nothing():
    pdf = print_pdf(f"<p>{'ab&amp;' * 900}</p>", stylesheets=PAPER, assets=Assets())

    assert text_of(pdf.data).replace(" ", "") == "ab&" * 900


def test_a_stamp_is_printed_upright_at_its_size():
    """DejaVu's bold L is 1,493 of 2,048 units high, and its foot is at the bottom right."""
    assets = Assets()
    html = f'<img src="{assets.add_svg(stamp_svg("L", "#000"))}">'

    ink = ImageOps.invert(
        page_image(print_pdf(html, stylesheets=PAPER, assets=assets).data, 1, 72).convert("L")
    )

    letter = ink.crop(ink.getbbox())
    assert letter.height == pytest.approx(100 * 1493 / 2048, abs=2)
    assert [letter.getpixel((letter.width - 5, y)) for y in (5, letter.height - 5)] == [0, 255]


def test_a_logo_is_read_from_its_setting(settings, tmp_path):
    settings.SITE_LOGO = tmp_path / "logo.jpg"
    settings.SITE_LOGO.write_bytes(picture("JPEG", mode="CMYK"))
    assets = Assets()

    data, media_type = assets.by_address[add_logo(assets)]

    assert (Image.open(BytesIO(data)).mode, media_type) == ("RGB", "image/jpeg")


@pytest.mark.parametrize(("name", "data"), [("gone.png", None), ("logo.png", b"text"), ("logo.svg", b"<svg")])
def test_an_unreadable_logo_names_its_setting(settings, tmp_path, name, data):
    settings.SITE_LOGO = tmp_path / name
    if data:
        settings.SITE_LOGO.write_bytes(data)

    with pytest.raises(CannotPrint, match=f"{name}.*must correct it"):
        add_logo(Assets())
