import pytest

from assessments.models import Area, Assessment
from assessments.operation.services.buildings import buildings_for
from hosting import demo
from hosting.demo.answers import UNANSWERED
from odhweb.accounts.models import Role, User
from odhweb.errors import WrongState
from tests.factories import file_approved, file_draft

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def own_data_folder(monkeypatch, tmp_path):
    monkeypatch.setenv("ODHWEB_DATA", str(tmp_path))


def user(username):
    return User.objects.get(username=username)


def test_every_record_is_marked_and_every_finding_has_an_answer_of_its_own(tmp_path):
    passwords = demo.prepare()
    assert list(Area.objects.values_list("is_demonstration", flat=True)) == [True] * 7
    answers = [text for each in Assessment.objects.all() for text in each.record.content["answers"].values()]
    assert len(answers) > 10
    assert all(text.startswith("Demonstration answer.") and UNANSWERED not in text for text in answers)
    (building,) = buildings_for(user("viewer"))
    assert [(each.area.code, each.area.monitors.count()) for each in building.areas] == [
        ("SB-TUNNEL", 4),
        ("SB-NMR", 1),
    ]
    assert building.warning_count == 0
    assert len(set(passwords.values())) == 5
    assert all(user(name).check_password(password) for name, password in passwords.items())
    assert (tmp_path / "demo-passwords.json").stat().st_mode & 0o077 == 0
    assert set(user("officer").roles.values_list("division__code", "kind")) == {
        (division, kind) for division in ("PPD", "TD", "C-AD") for kind in ("officer", "engineer")
    }


def test_a_second_start_keeps_what_the_demonstration_users_did():
    first = demo.prepare()
    file_approved(user("engineer"), user("officer"))
    viewer = user("viewer")
    viewer.set_password("one of the viewer's own")
    viewer.save()
    User.objects.filter(username="director").update(is_active=False)
    del first["director"]
    assert demo.prepare() == first | {"viewer": "(changed on the site)"}
    assert Area.objects.count() == 8
    assert user("viewer").check_password("one of the viewer's own")


def test_with_the_file_lost_new_passwords_work(tmp_path):
    first = demo.prepare()
    (tmp_path / "demo-passwords.json").unlink()
    second = demo.prepare()
    assert second["engineer"] != first["engineer"]
    assert user("engineer").check_password(second["engineer"])


def test_a_site_with_users_of_its_own_is_refused_even_under_the_same_names(engineer):
    with pytest.raises(WrongState, match="real records"):
        demo.prepare()
    assert (User.objects.get().password, Area.objects.count()) == (engineer.password, 0)


def test_a_demonstration_in_which_someone_else_has_filed_is_refused():
    demo.prepare()
    colleague = User.objects.create_user("colleague")
    Role.objects.create(user=colleague, division=Area.objects.get(code="TEST-CAVE").division, kind="engineer")
    assert "engineer" in demo.prepare()
    file_draft(colleague)
    with pytest.raises(WrongState, match="real records"):
        demo.prepare()


def test_production_is_refused(monkeypatch):
    monkeypatch.setenv("ODHWEB_PRODUCTION", "true")
    with pytest.raises(WrongState, match="ODHWEB_PRODUCTION"):
        demo.prepare()
    assert not User.objects.exists()
