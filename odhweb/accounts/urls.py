"""Pages for signing in and managing accounts."""

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path

from odhweb.accounts.views import divisions, own, passwords, role_ends, sign_in, site, users

urlpatterns = [
    path("sign-in/", sign_in.sign_in, name="sign-in"),
    # Open, or an expired session would be sent to sign in only to be signed out.
    path("sign-out/", login_not_required(LogoutView.as_view()), name="sign-out"),
    path("sign-on/", sign_in.sign_on, name="sign-on"),
    path("sign-on/confirm/", sign_in.confirm_sign_on, name="sign-on-confirm"),
    path("sign-on/return/", sign_in.sign_on_return, name="sign-on-return"),
    path("password/reset/", passwords.reset, name="password-reset"),
    path("password/reset/<uidb64>/<token>/", passwords.ChooseView.as_view(), name="password-choose"),
    path("account/", own.account, name="account"),
    path("account/password/", passwords.change, name="password-change"),
    path("account/weekly-mail/", own.weekly_mail, name="weekly-mail"),
    path("account/tokens/", own.tokens, name="tokens"),
    path("account/tokens/<int:pk>/revoke/", own.revoke, name="token-revoke"),
    path("users/", users.listing, name="users"),
    path("users/new/", users.add, name="user-add"),
    path("users/<int:pk>/", users.edit, name="user"),
    path("users/<int:pk>/roles/", users.roles, name="user-roles"),
    path("users/<int:pk>/roles/ends/", role_ends.save, name="user-role-ends"),
    path("users/<int:pk>/password/", users.password, name="user-password"),
    path("users/<int:pk>/unlock/", users.unlock, name="user-unlock"),
    path("users/<int:pk>/link/", users.link, name="user-link"),
    path("settings/", site.edit, name="site-settings"),
    path("divisions/", divisions.listing, name="divisions"),
    path("divisions/new/", divisions.add, name="division-add"),
    path("divisions/<int:pk>/", divisions.edit, name="division"),
    path("divisions/<int:pk>/delete/", divisions.delete, name="division-delete"),
]
