"""Notes for tests: the real PDF, or the HTML that would become it where layout is not the point."""

from functools import cache
from io import BytesIO
from unittest import mock

import nh3
from PIL import Image, ImageDraw

from assessments.documents import check_document
from assessments.documents.record import content_of
from failurerates.shipped import shipped_library
from odhweb.canonical import canonical_json
from reports.note.rendering import render_note
from reports.note.sections.rates import shipped_origins
from reports.note.subject import Subject
from tests.factories import case


def content_for(tree):
    return content_of(check_document(tree, shipped_library()))


def subject_for(tree=None, content=None, **facts):
    return Subject(canonical_json(content or content_for(tree)), rate_origins=shipped_origins(), **facts)


@cache
def case_note(name):
    return render_note(subject_for(case(name))).data


def html_of(subject):
    with mock.patch("reports.note.rendering.print_pdf", lambda html, **options: html):
        return render_note(subject)


def words_of(subject):
    text = nh3.clean(html_of(subject).replace("<td", " <td").replace("<th", " <th"), tags=set())
    return " ".join(text.replace("&nbsp;", " ").split())


def picture(kind, size=(400, 300), mode="RGB", colour="#00c000", **options):
    image = Image.new("RGB", size, "white")
    ImageDraw.Draw(image).rectangle((size[0] // 4, size[1] // 4, size[0] * 3 // 4, size[1] * 3 // 4), colour)
    file = BytesIO()
    image.convert(mode).save(file, kind, **options)
    return file.getvalue()
