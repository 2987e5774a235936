"""Everywhere that people or programs learn the class of LAB-1, each read as they would read it."""

import csv
import html
import re
from dataclasses import dataclass
from unittest import mock

from assessments.models import Area, Delivery
from assessments.operation.services.door_keys import address_on_sign
from assessments.operation.services.webhooks.announcing import announce_lapses
from reports.pdf.document import Pdf


@dataclass
class Shown:
    odh_class: int | None
    text: str


def plain(text):
    return " ".join(html.unescape(text).split())


def page(markup):
    badge = re.search(r'class="odh-class[^>]*>Class (\d)<', markup)
    return Shown(badge and int(badge[1]), plain(markup))


def of_status(status):
    return Shown(status["odh_class"], " ".join(warning["text"] for warning in status["warnings"]))


def sign_pages(client):
    """By mode, as they would be printed."""
    with mock.patch("reports.signs.print_pdf", side_effect=lambda markup, **_: Pdf(markup.encode(), 2)):
        markup = client.get("/areas/LAB-1/sign.pdf").text
    pages = re.findall(r'data-mode="(.*?)".*?<header class="class-(\d)(.*?)</section>', markup, re.DOTALL)
    return {mode: Shown(int(odh_class), plain(rest)) for mode, odh_class, rest in pages}


def surfaces(client, api):
    """`client` is signed in, and a webhook exists."""
    door = address_on_sign(Area.objects.get(code="LAB-1"))
    announce_lapses()
    [row] = csv.DictReader(
        client.get("/areas.csv?q=LAB-1").content.decode("utf-8-sig").splitlines(keepends=True)
    )
    display = re.findall(r"<section.*?</section>", client.get(f"{door}poll/").json()["panels"], re.DOTALL)
    return {
        "area's page": page(client.get("/areas/LAB-1/").text.partition('aria-label="Class now"')[2]),
        "door page": page(client.get(door).text),
        "display": page(display[0]),
        "list": page(client.get("/?q=LAB-1").text.partition("<tbody>")[2]),
        "export": Shown(int(row["ODH class"]), row["Warnings"]),
        "API": of_status(api.read("status/LAB-1/")),
        "webhook": of_status(Delivery.objects.filter(area_code="LAB-1").first().status),
    }
