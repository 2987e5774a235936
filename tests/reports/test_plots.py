"""The plots, and their routes."""

import json
from xml.etree import ElementTree

import numpy as np
import pytest
from django.urls import reverse

from assessments.calculation import calculate
from assessments.calculation.explanation import oxygen_history
from assessments.documents import check_document
from assessments.models import Record
from reports.note.rendering import render_note
from reports.note.subject import Edition
from reports.plots.chart import BLUE, MUTED, ORANGE, RED, Axes, Chart, Pen, round_ticks
from reports.plots.oxygen import message_svg, oxygen_svg
from reports.services.subjects import subject_of
from tests.factories import file_draft, small_document, two_mode_document


def history_of(tree):
    return oxygen_history(calculate(check_document(tree, {}).inputs).modes[0], 0)


def labels(svg):
    return [" ".join(text.text.split()) for text in ElementTree.fromstring(svg).findall(".//{*}text")]


def points_of(svg, colour, width):
    """Of the first line that is drawn in this colour and width."""
    line = ElementTree.fromstring(svg).find(f".//{{*}}path[@stroke='{colour}'][@stroke-width='{width}']")
    return np.array([pair.split() for pair in line.get("d")[1:].split("L")], dtype=float)


def last_height(svg, colour, width):
    return points_of(svg, colour, width)[-1, 1]


def test_curves_end_at_their_levels_on_the_scale_of_the_two_limits():
    """100 scfm under 2,000 cfm tends to 19.95 %, and with no fan towards 0."""
    svg = oxygen_svg(history_of(small_document()))
    at_19_5, at_18 = last_height(svg, MUTED, "0.8"), last_height(svg, RED, "0.8")

    vented, unvented = (
        18 + 1.5 * (last_height(svg, c, "1.6") - at_18) / (at_19_5 - at_18) for c in (BLUE, ORANGE)
    )

    assert vented == pytest.approx(19.95, abs=0.01)
    assert 0 < unvented < 0.5
    assert {"19.5 %", "18 %", "Release never ends"} < set(labels(svg))


def test_the_alarm_and_the_end_of_the_release_are_marked():
    """With no fan running, 19.5 % comes after (10,000 / 100) × ln(21 / 19.5) = 7.41 min."""
    tree = small_document(detection={"threshold": "19.5 %", "unavailability": 0.001})
    tree["fans"][0]["start"], tree["components"][0]["duration"] = "on-alarm", "30 min"

    assert {"Alarm after 7.41 min", "Release ends after 30 min"} < set(labels(oxygen_svg(history_of(tree))))


def test_text_is_never_a_formula():
    assert labels(message_svg([r"$\nosuchcommand$ <b>"])) == [r"$\nosuchcommand$ <b>"]


def test_a_curve_keeps_its_shape_and_a_narrow_dip_with_fewer_points():
    xs = np.linspace(0, 400, 2001)
    ys = 100 * np.exp(-xs / 80) + 50
    ys[1500] = 3
    chart = Chart(400, 200)

    Axes(chart, 0, 0, 400, 200, (0, 400), (0, 200)).curve(xs, ys, Pen(BLUE, 1))

    drawn = points_of(chart.svg(), BLUE, 1)
    assert len(drawn) < 100
    assert 200 - np.interp(xs, *drawn.T) == pytest.approx(ys, abs=0.06)


@pytest.mark.parametrize(
    ("span", "finest", "expected"),
    [
        ((0, 0.6), 0, "0 0.1 0.2 0.3 0.4 0.5 0.6"),
        ((17, 19.2), 1, "17 18 19"),
        ((0, 21.7), 1, "0 5 10 15 20"),
        ((0, 4500), 0, "0 1,000 2,000 3,000 4,000"),
    ],
)
def test_a_scale_has_round_numbers(span, finest, expected):
    assert " ".join(round_ticks(*span, 7, finest).values()) == expected


def test_pages_get_the_very_plots_of_the_note(client, engineer, viewer, monkeypatch):
    draft = file_draft(engineer)
    monkeypatch.setattr("reports.note.rendering.print_pdf", lambda html, assets, **options: assets)
    in_note = [data for data, _ in render_note(subject_of(draft, Edition.DRAFT)).by_address.values()]
    client.force_login(viewer)

    oxygen = reverse("oxygen-plot", args=[draft.pk, 0, 0])
    assert client.get(oxygen).content in in_note
    for address in (oxygen, reverse("fatality-plot", args=[draft.pk])):
        response = client.get(address)
        assert response["Content-Type"].startswith("image/svg+xml")
        assert "no-store" in response["Cache-Control"]
        assert "max-age" in client.get(address, {"v": draft.record.short_hash})["Cache-Control"]


def test_plots_are_for_readers_of_the_area(client, engineer, outsider):
    pk = file_draft(engineer).pk
    addresses = reverse("oxygen-plot", args=[pk, 0, 0]), reverse("fatality-plot", args=[pk])

    assert [client.get(address).status_code for address in addresses] == [302, 302]
    client.force_login(outsider)
    assert [client.get(address).status_code for address in addresses] == [403, 403]


@pytest.mark.parametrize(("mode", "row"), [(2, 0), (0, 1), (0, 2), (0, 3)])
def test_only_an_event_with_a_leak_has_a_plot(client, engineer, mode, row):
    tree = two_mode_document()
    tree["components"].append({"name": "Fatal", "failure_rate": "1e-9 /h", "fatality_factor": 1})
    client.force_login(engineer)

    assert (
        client.get(reverse("oxygen-plot", args=[file_draft(engineer, tree).pk, mode, row])).status_code == 404
    )


def test_no_curve_is_drawn_beside_a_record_that_is_not_reproduced(client, engineer):
    draft = file_draft(engineer)
    content = draft.record.content
    content["result"]["modes"][0]["events"][0]["with_ventilation"]["min_oxygen"] = 0.1996
    Record.objects.update(text=json.dumps(content))
    client.force_login(engineer)

    svg = client.get(reverse("oxygen-plot", args=[draft.pk, 0, 0])).text

    assert "does not reproduce" in svg
    assert "19.5" not in labels(svg)
