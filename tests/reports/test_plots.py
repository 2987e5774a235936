"""The plots, and their routes."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import matplotlib
import pytest
from django.urls import reverse

from assessments.calculation import calculate
from assessments.calculation.explanation import oxygen_history
from assessments.documents import check_document
from assessments.models import Record
from reports.note.rendering import render_note
from reports.note.subject import Edition
from reports.plots.figure import BLUE, MUTED, ORANGE, RED
from reports.plots.oxygen import message_svg, oxygen_svg
from reports.services.subjects import subject_of
from tests.factories import file_draft, small_document, two_mode_document


def history_of(tree):
    return oxygen_history(calculate(check_document(tree, {}).inputs).modes[0], 0)


def labels(svg):
    return [" ".join(text.text.split()) for text in ElementTree.fromstring(svg).findall(".//{*}text")]


def last_height(svg, colour, style):
    """Of the first line that is drawn in this colour and style."""
    paths = ElementTree.fromstring(svg).findall(".//{*}path")
    line = next(
        path for path in paths if re.search(f"{colour}; stroke-width: {style}", path.get("style", ""))
    )
    return float(line.get("d").split()[-1])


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


def test_threads_and_the_machines_settings_do_not_change_a_plot(monkeypatch):
    history = history_of(small_document())
    alone = oxygen_svg(history)
    monkeypatch.setitem(matplotlib.rcParams, "axes.facecolor", "black")

    with ThreadPoolExecutor(3) as pool:
        assert set(pool.map(oxygen_svg, [history] * 3)) == {alone}
    assert matplotlib.rcParams["axes.facecolor"] == "black"


def test_pages_get_the_very_plots_of_the_note(client, engineer, viewer, monkeypatch):
    draft = file_draft(engineer)
    monkeypatch.setattr("reports.note.rendering.print_pdf", lambda html, assets, **options: assets)
    in_note = [data for data, _ in render_note(subject_of(draft, Edition.DRAFT)).by_address.values()]
    client.force_login(viewer)

    for address in (reverse("oxygen-plot", args=[draft.pk, 0, 0]), reverse("fatality-plot", args=[draft.pk])):
        response = client.get(address)
        assert response["Content-Type"].startswith("image/svg+xml")
        assert response.content in in_note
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
