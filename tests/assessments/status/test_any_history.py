"""Random histories of an area, beside a model that shares nothing with the product.

The area has the fans of `fans_document`, so φ is the rate of its leaks times the chance that no fan runs,
plus the hall's φ. The hall is `small_document`: 0.002 of its rate with its fan, and all of it without.
During an outage of the area's own, the hall counts as without.
"""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from random import Random

import pytest
from django.utils import timezone

from assessments.filing.services.drafts import discard_draft
from assessments.models import Area, State
from assessments.operation.services import areas
from assessments.operation.services.safeguard_tests.log import record_test
from assessments.operation.services.status import with_status
from assessments.review.services.sign_off import withdraw
from hosting.epics.readings import reading_of
from odhweb.accounts.verification import faults
from tests.assessments.api.calling import caller
from tests.assessments.operation.in_force.making import PAIR, SPARE
from tests.assessments.status.surfaces import sign_pages, surfaces
from tests.assessments.status.test_every_surface import document
from tests.factories import file_approved, file_submitted, sign, small_document
from tests.failurerates.making import LEAK, correction, published_edition

HOUR = timedelta(hours=1)
MODES = ("Idle", "Filling")
HOSE_RATE = 5e-6
UNITS, FAILS, LAPSES_AFTER = {PAIR: 2, SPARE: 1}, {PAIR: 0.02, SPARE: 0.04}, {PAIR: 500, SPARE: 1000}


def class_of(phi):
    return sum(phi >= limit for limit in (1e-7, 1e-5, 1e-3, 1e-1))


@dataclass
class Revision:
    filling_rate: float
    hall_rate: float


@dataclass
class Model:
    now: datetime
    signed: Revision
    hall_rate: float
    hose_rate: float = HOSE_RATE
    hall_is_out: bool = False
    mode: tuple = (None, None, None)
    marked: dict = field(default_factory=dict)
    failed: set = field(default_factory=set)
    passed: dict = field(default_factory=dict)
    pending: list = field(default_factory=list)

    def modes(self):
        mode, until, then = self.mode
        mode = then if until and until <= self.now else mode
        return [mode] if mode else MODES

    def out(self):
        lapsed = {fan for fan, at in self.passed.items() if self.now >= at + LAPSES_AFTER[fan] * HOUR}
        return self.marked | {fan: UNITS[fan] for fan in self.failed | lapsed}

    def class_in(self, mode, revision, hose_rate=HOSE_RATE, hall_is_out=False):
        rate, out = hose_rate + revision.filling_rate * (mode == "Filling"), self.out()
        if len(out) > 1:
            return class_of(rate + revision.hall_rate)
        no_fan = FAILS[PAIR] ** (2 - out.get(PAIR, 0)) * FAILS[SPARE] ** (1 - out.get(SPARE, 0))
        return class_of(rate * no_fan + revision.hall_rate * (1 if hall_is_out or out else 0.002))

    def true_class(self, mode, *, with_hall_outage=True):
        """With the newest rates and the hall as it is, or as any engineer has submitted it."""
        today = Revision(self.signed.filling_rate, self.hall_rate)
        classes = [self.class_in(mode, today, self.hose_rate, self.hall_is_out and with_hall_outage)]
        return max(classes + [self.class_in(mode, each) for each in self.pending])


class History:
    """Each step acts on the site and on the model. One that does not apply now does nothing."""

    def __init__(self, seed, engineer, officer, director):
        self.random, self.engineer, self.officer, self.director = Random(seed), engineer, officer, director
        self.hall = file_approved(engineer, officer, small_document("HALL", "2e-6 /h")).area
        self.area = file_approved(engineer, officer, document("2e-3 /h")).area
        self.model = Model(timezone.now().replace(microsecond=0), Revision(2e-3, 2e-6), 2e-6)
        self.rate_key, self.submitted = LEAK, None
        self.acting = {"user": engineer, "area": self.area}

    def set_mode(self):
        mode, then = self.random.choice([*MODES, "Idle", None]), self.random.choice([*MODES, None])
        is_timed = mode and self.random.random() < 0.6
        self.model.mode = (mode, self.model.now + 90 * HOUR, then) if is_timed else (mode, None, None)
        areas.set_mode(**self.acting, **dict(zip(("mode", "until", "then"), self.model.mode, strict=True)))

    def mark_out(self):
        fan = self.random.choice([PAIR, SPARE])
        if (count := self.model.marked.get(fan, 0) + 1) <= UNITS[fan]:
            areas.take_out_of_service(**self.acting, safeguard=fan, reason="Belt.", count=count)
            self.model.marked[fan] = count

    def mark_back(self):
        for fan in list(self.model.marked):
            areas.return_to_service(**self.acting, safeguard=fan)
            del self.model.marked[fan]

    def pass_tests(self):
        for fan in UNITS:
            record_test(**self.acting, safeguard=fan, passed=True)
            self.model.passed[fan] = self.model.now
        self.model.failed.clear()

    def fail_a_test(self):
        """Typed to the minute, so it bears an earlier time than the pass just before it."""
        fan = self.random.choice([PAIR, SPARE])
        record_test(**self.acting, safeguard=fan, passed=True)
        record_test(**self.acting, safeguard=fan, passed=False, at=self.model.now.replace(second=0))
        self.model.passed[fan] = self.model.now
        self.model.failed.add(fan)

    def wait(self):
        self.model.now += self.random.choice([100, 300, 600]) * HOUR

    def submit(self):
        if self.submitted:
            discard_draft(
                user=self.engineer, assessment=withdraw(user=self.engineer, assessment=self.submitted)
            )
        rate = self.random.choice([2e-5, 2e-3, 4e-2])
        self.submitted = file_submitted(self.engineer, document(f"{rate} /h"))
        self.model.pending.append(Revision(rate, self.model.hall_rate))

    def approve(self):
        if self.submitted:
            if sign(self.officer, self.submitted).state != State.APPROVED:
                sign(self.director, self.submitted, "Nobody enters.")
            self.model.signed, self.model.pending, self.submitted = self.model.pending[-1], [], None

    def publish_a_rate(self):
        self.model.hose_rate, key = (
            self.random.choice([HOSE_RATE, 3e-4, 8e-3]),
            f"e{self.random.getrandbits(32)}",
        )
        published_edition(self.officer, key, correction(self.rate_key, f"{self.model.hose_rate} /h"))
        self.rate_key = f"{key}/compressor/leak"

    def switch_the_halls_fan(self):
        fan = {"user": self.engineer, "area": self.hall, "safeguard": PAIR}
        areas.return_to_service(**fan) if self.model.hall_is_out else areas.take_out_of_service(
            **fan, reason="Belt."
        )
        self.model.hall_is_out = not self.model.hall_is_out

    def reassess_the_hall(self):
        self.model.hall_rate = self.random.choice([2e-8, 2e-6, 3e-4])
        file_approved(self.engineer, self.officer, small_document("HALL", f"{self.model.hall_rate} /h"))


STEPS = [step for name, step in vars(History).items() if not name.startswith("_")]


def check(model, client, api, seen):
    status = api.read("status/LAB-1/")
    signed = {mode: model.class_in(mode, model.signed) for mode in MODES}
    in_force, true = max(signed[mode] for mode in model.modes()), max(map(model.true_class, model.modes()))
    doubts = [warning["text"] for warning in status["warnings"] if warning["level"] == "doubt"]
    shown = surfaces(client, api)
    listed = with_status(Area.objects.filter(code="LAB-1")).get().odh_class
    assert {name: each.odh_class for name, each in shown.items()} == dict.fromkeys(shown, in_force)
    assert listed == in_force

    signs = sign_pages(client)
    assert {mode: each.odh_class for mode, each in signs.items()} == signed
    assert [
        name for name, each in (shown | signs).items() if not all(text in each.text for text in doubts)
    ] == []
    if any(model.true_class(mode) > signed[mode] for mode in MODES):
        assert doubts
        assert reading_of(status).severity > 0
    if status["recalculation"] == "done":
        assert status["highest_class"] >= true
        for mode in status["modes"]:
            warned = model.true_class(mode["name"], with_hall_outage=False)
            assert (mode["warned_class"] or mode["odh_class"]) >= warned
            assert (
                warned <= mode["odh_class"]
                or f"gives class {mode['warned_class']}" in signs[mode["name"]].text
            )
    as_signed = (model.hose_rate, model.hall_rate) == (HOSE_RATE, model.signed.hall_rate)
    if as_signed and not model.pending and not model.hall_is_out and status["recalculation"] == "done":
        assert doubts == []
        seen["no doubt"] += 1
    seen["too low"] += true > in_force
    seen[f"class {in_force}"] += 1


@pytest.mark.parametrize(
    ("seed", "rounds"), [(1, 1), *(pytest.param(seed, 5, marks=pytest.mark.slow) for seed in (2, 3))]
)
def test_no_surface_shows_less_than_the_model_without_a_warning(
    seed, rounds, client, engineer, officer, director, travel, run_jobs, committing
):
    history, api, seen = History(seed, engineer, officer, director), caller(engineer), Counter()
    model = history.model
    for _ in range(rounds):
        for step in history.random.sample(STEPS, len(STEPS)):
            model.now += timedelta(seconds=130)
            travel(to=model.now)
            with committing():
                step(history)
            travel(to=model.now)
            # Now and then the worker is behind.
            if history.random.random() < 0.7:
                with committing():
                    run_jobs()
            print(step.__name__, model)
            client.force_login(engineer)
            check(model, client, api, seen)
    assert list(faults()) == []
    assert seen["too low"] > 0
    assert sum(key.startswith("class") for key in seen) > 1
