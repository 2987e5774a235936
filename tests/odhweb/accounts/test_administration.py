import re
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.exceptions import PermissionDenied
from django.core.management import CommandError, call_command
from django.db import connection
from django.test import Client

from assessments.models import Area
from odhweb.accounts.audit import chain_faults
from odhweb.accounts.models import AuditEntry, Division, Role, User
from odhweb.accounts.services import divisions as division_services
from odhweb.accounts.services import passwords, users
from tests.odhweb.accounts.helpers import (
    NEW_PASSWORD,
    TYPED_TWICE,
    can_sign_in,
    everything_stored,
    last_entry,
    sign_in,
)

PROFILE = {"first_name": "", "last_name": "", "email": "", "is_active": True}
DIVISION = {"name": "Accelerators", "required_signatures": 2, "review_years": 5}
PAGES = ["users/", "users/new/", "users/{user}/", "users/{user}/password/"]
PAGES += ["divisions/", "divisions/new/", "divisions/{division}/"]
ACTIONS = ["users/{user}/roles/", "users/{user}/unlock/", "divisions/{division}/delete/"]


def roles_of(user):
    return {(role.division.code, role.kind) for role in user.roles.all()}


@pytest.mark.parametrize("route", PAGES + ACTIONS)
def test_only_an_administrator_gets_in(client, make_user, administrator, divisions, route):
    staff = make_user("staff", "viewer", "engineer", "officer", "director")
    address = "/" + route.format(user=staff.pk, division=divisions["TD"].pk)
    visit, allowed = (client.get, 200) if route in PAGES else (client.post, 302)
    assert visit(address)["Location"].startswith("/sign-in/")
    client.force_login(staff)
    refusal = visit(address)
    assert refusal.status_code == 403
    assert "Only an administrator may" in refusal.text
    client.force_login(administrator)
    assert visit(address).status_code == allowed


def test_each_service_checks_for_itself(officer, viewer, divisions):
    calls = [
        (users.create_user, {"username": "new", "password": NEW_PASSWORD}),
        (users.change_user, {"account": officer, "is_superuser": True, **PROFILE}),
        (users.change_roles, {"account": officer, "give": [(divisions["TD"], "director")]}),
        (users.unlock, {"account": officer}),
        (passwords.set_password, {"account": viewer, "password": NEW_PASSWORD}),
        (division_services.create_division, {"code": "AD", **DIVISION}),
        (division_services.change_division, {"division": divisions["TD"], **DIVISION}),
        (division_services.delete_division, {"division": divisions["TD"]}),
    ]
    for service, arguments in calls:
        with pytest.raises(PermissionDenied):
            service(user=officer, **arguments)


def test_adding_a_user_with_a_password(as_administrator):
    as_administrator.post("/users/new/", {"username": "new", "password": NEW_PASSWORD})
    assert last_entry() == ("administrator", "Added the user new.")
    assert NEW_PASSWORD not in everything_stored()
    assert can_sign_in("new", NEW_PASSWORD)
    assert not Role.objects.exists()


def test_adding_a_user_who_chooses_their_own(as_administrator, run_jobs, mailoutbox):
    as_administrator.post("/users/new/", {"username": "new", "email": "new@lab.example"})
    run_jobs()
    browser = Client()
    browser.post(browser.get(re.search(r"/password/\S+", mailoutbox[0].body)[0])["Location"], TYPED_TWICE)
    assert can_sign_in("new", NEW_PASSWORD)


@pytest.mark.parametrize(
    ("typed", "field", "reason"),
    [
        ({"username": "Administrator", "password": NEW_PASSWORD}, "username", "already a user"),
        ({"username": "two words", "password": NEW_PASSWORD}, "username", "valid username"),
        ({"username": "new"}, "email", "Give an address"),
        ({"username": "new", "password": "short"}, "password", "too short"),
        ({"username": "new", "password": NEW_PASSWORD, "last_name": "a\0"}, "last_name", "Null"),
    ],
)
def test_a_bad_new_user_is_refused_at_its_field(as_administrator, typed, field, reason):
    assert reason in str(as_administrator.post("/users/new/", typed).context["form"].errors[field])
    assert (User.objects.count(), AuditEntry.objects.count()) == (1, 0)


def test_deactivating_ends_the_users_session(as_administrator, engineer):
    browser = sign_in("engineer").client
    as_administrator.post(f"/users/{engineer.pk}/", {"email": engineer.email})
    assert last_entry() == ("administrator", "Changed the user engineer: active from yes to no.")
    assert browser.get("/account/").status_code == 302
    assert not can_sign_in("engineer")


def test_setting_a_password(as_administrator, engineer, administrator):
    as_administrator.post(f"/users/{engineer.pk}/password/", TYPED_TWICE)
    assert last_entry() == ("administrator", "Set a new password for engineer.")
    assert can_sign_in("engineer", NEW_PASSWORD)
    as_administrator.post(f"/users/{administrator.pk}/password/", TYPED_TWICE)
    assert not can_sign_in("administrator", NEW_PASSWORD)


def test_roles_are_given_and_taken(as_administrator, make_user, divisions):
    user, td, ppd = make_user("user", "engineer", division_codes=["TD"]), divisions["TD"], divisions["PPD"]
    typed = {"shown": [f"{td.pk} engineer"], "roles": [f"{ppd.pk} officer"]}
    for _ in range(2):
        as_administrator.post(f"/users/{user.pk}/roles/", typed)
    assert roles_of(user) == {("PPD", "officer")}
    assert [entry.summary for entry in AuditEntry.objects.all()] == [
        "Changed the roles of user: given Safety officer of PPD; taken Engineer of TD."
    ]
    assert list(chain_faults()) == []


def test_a_stale_page_does_not_give_back_a_role(as_administrator, make_user, divisions):
    user, td = make_user("user"), divisions["TD"].pk
    typed = {"shown": [f"{td} officer"], "roles": [f"{td} officer", f"{td} viewer"]}
    as_administrator.post(f"/users/{user.pk}/roles/", typed)
    assert roles_of(user) == {("TD", "viewer")}


@pytest.mark.parametrize("kept", [{"is_active": "on"}, {"is_superuser": "on"}, {"first_name": ""}])
def test_an_administrator_cannot_remove_themself(as_administrator, administrator, kept):
    assert "Only another administrator" in as_administrator.post(f"/users/{administrator.pk}/", kept).text
    assert User.objects.filter(is_superuser=True, is_active=True).exists()


def test_two_administrators_cannot_remove_each_other_at_once(transactional_db, make_user):
    pair = [make_user(name, is_superuser=True) for name in ("first", "second")]
    together = threading.Barrier(2)

    def remove(user, other):
        together.wait()
        try:
            users.change_user(user=user, account=other, is_superuser=False, **PROFILE)
        except PermissionDenied:
            return "refused"
        finally:
            connection.close()
        return "done"

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(remove, pair, pair[::-1])) == ["done", "refused"]
    assert User.objects.filter(is_superuser=True).count() == 1


def test_the_list_searches_and_filters_in_a_fixed_number_of_queries(
    as_administrator, make_user, django_assert_max_num_queries
):
    make_user("waiting", last_name="<i>Q</i>")
    for number in range(12):
        make_user(f"user{number}", "viewer")

    def found(**query):
        return [user.username for user in as_administrator.get("/users/", query).context["page"]]

    assert found(show="without-role") == found(q="<I>q wait") == ["waiting"]
    assert found(q="\0", show="other", page="x")[0] == "administrator"
    with django_assert_max_num_queries(6):
        assert "<i>" not in as_administrator.get("/users/").text


def test_a_division_is_added_changed_and_deleted(as_administrator):
    as_administrator.post("/divisions/new/", {"code": " AD ", **DIVISION})
    address = f"/divisions/{Division.objects.get(code='AD', **DIVISION).pk}/"
    as_administrator.post(address, {**DIVISION, "code": "XX", "required_signatures": 1})
    assert Division.objects.get(code="AD").required_signatures == 1
    as_administrator.post(f"{address}delete/")
    assert not Division.objects.filter(code="AD").exists()
    assert [entry.summary for entry in AuditEntry.objects.all()] == [
        "Added the division AD.",
        "Changed the division AD: signatures needed from 2 to 1.",
        "Deleted the division AD and the roles in it.",
    ]


@pytest.mark.parametrize("fault", [{"code": "td"}, {"required_signatures": 0}, {"review_years": 10**9}])
def test_a_bad_division_is_refused_at_its_field(as_administrator, fault):
    page = as_administrator.post("/divisions/new/", {"code": "AD", **DIVISION, **fault})
    assert list(page.context["form"].errors) == list(fault)
    assert Division.objects.count() == 3


def test_a_division_with_an_area_stays(as_administrator, divisions, engineer):
    Area.objects.create(code="CAVE", name="Cave", division=divisions["TD"])
    page = as_administrator.post(f"/divisions/{divisions['TD'].pk}/delete/", follow=True)
    assert "cannot be deleted" in page.text
    assert ("TD", "engineer") in roles_of(engineer)


def test_a_division_that_cannot_gather_its_signatures_is_marked(as_administrator, officer):
    assert "Too few officers" not in as_administrator.get("/divisions/").text
    Division.objects.filter(code="TD").update(required_signatures=2)
    assert as_administrator.get("/divisions/").text.count("Too few officers") == 1


@pytest.mark.parametrize("username", ["first", "gone"])
def test_the_command_makes_or_recovers_an_administrator(make_user, capsys, username):
    make_user("gone", is_active=False)
    for _ in range(5):
        sign_in(username, "wrong")
    call_command("administrator", username)
    assert can_sign_in(username, capsys.readouterr().out.split()[-1])
    assert User.objects.get(is_superuser=True).username == username
    assert "an administrator from the command line" in last_entry()[1]


def test_the_command_refuses_a_bad_name(db):
    with pytest.raises(CommandError, match="valid username"):
        call_command("administrator", "two words")
