"""What the editor's JSON routes share: who may call them, and how requests are read and refused."""

import json
import logging
from collections.abc import Callable
from functools import wraps
from typing import Any, NoReturn, TypeVar

import orjson
from django.core.exceptions import PermissionDenied
from django.db import OperationalError
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.http import require_POST

from assessments.display.refusals import all_in_words
from assessments.documents import Document
from assessments.documents.editing.unfinished import shaped
from assessments.filing.services.attachments import NotStored
from assessments.filing.views.editor.wording import problems_json
from assessments.models import Assessment
from assessments.views.access import display_units
from odhweb import storage_outages
from odhweb.accounts.access import require_role
from odhweb.accounts.models import RoleKind
from odhweb.errors import StaleVersion, WrongState
from odhweb.reading.limits import MAX_FILE_BYTES, MEGABYTE
from odhweb.reading.metric import in_units
from odhweb.reading.problems import InvalidInput
from odhweb.sharing.turns import NoTurn

Answer = dict[str, Any]
_T = TypeVar("_T")
# A comparison carries a document up to three times.
_MAX_REQUEST_BYTES = 3 * MAX_FILE_BYTES
_STATUSES = {PermissionDenied: 403, Http404: 404, WrongState: 409, StaleVersion: 412, NotStored: 507}
_log = logging.getLogger(__name__)


def editor_route(view: Callable[[HttpRequest, Assessment], Answer]) -> Callable[..., HttpResponse]:
    @require_POST
    @wraps(view)
    def route(request: HttpRequest, pk: int) -> HttpResponse:
        # The page may have outlived its sign-in, and one person's typing must not be saved as another's.
        if request.headers.get("X-Editor") != str(request.user.pk):
            return JsonResponse({"message": "Someone else is signed in now."}, status=401)
        try:
            return _answered(view(request, _own_assessment(request, pk)))
        except InvalidInput as invalid:
            units = display_units(request)
            refusal = {
                "message": in_units(all_in_words(invalid.problems), units),
                "problems": problems_json(invalid.problems, units),
            }
            return JsonResponse(refusal, status=400)
        except (PermissionDenied, Http404, WrongState, StaleVersion, NotStored) as refused:
            return JsonResponse({"message": str(refused)}, status=_STATUSES[type(refused)])
        except NoTurn as busy:
            return JsonResponse({"message": str(busy)}, status=503, headers={"Retry-After": "5"})
        except OperationalError:
            _log.exception("The editor could not use the database.")
            return JsonResponse({"message": "The server cannot use its database."}, status=503)
        except Exception as error:
            if not (fault := storage_outages.storage_fault(error)):
                raise
            _log.error("%s: %s", fault, error)
            message = f"{fault}. {storage_outages.EXPLANATION}"
            return JsonResponse({"message": message}, status=503)

    return route


def _answered(answer: Answer) -> HttpResponse:
    try:
        return HttpResponse(orjson.dumps(answer), content_type="application/json")
    except TypeError:
        # The slower writer also takes what half-typed text may hold, such as half of a surrogate pair.
        return JsonResponse(answer)


def _own_assessment(request: HttpRequest, pk: int) -> Assessment:
    assessment = Assessment.objects.select_related("area__division").filter(pk=pk).first()
    if assessment is None:
        raise Http404("This draft was discarded.")
    require_role(request.user, assessment.area.division, RoleKind.ENGINEER, to="edit an assessment")
    return assessment


class Sent:
    """The JSON object that a request carries."""

    def __init__(self, request: HttpRequest) -> None:
        data = request.read(_MAX_REQUEST_BYTES + 1)
        if len(data) > _MAX_REQUEST_BYTES:
            raise InvalidInput.at(
                (), f"This is larger than the limit of {_MAX_REQUEST_BYTES // MEGABYTE} MB."
            )
        try:
            values = json.loads(data, parse_constant=_refuse_constant)
        except (ValueError, RecursionError):
            values = None
        if not isinstance(values, dict):
            raise InvalidInput.at((), "The request is not a JSON object.")
        self._values = values

    def get(self, key: str, kind: type[_T]) -> _T:
        value = self._values.get(key)
        if not isinstance(value, kind):
            raise InvalidInput.at((key,), f"The request needs this, as {kind.__name__}.")
        return value

    def texts(self, key: str) -> list[str]:
        return [str(entry) for entry in self.get(key, list)]

    def tree(self, assessment: Assessment, key: str = "tree") -> Document:
        """The document as typed. A draft stays with its area, whatever the tree says."""
        tree = shaped(self.get(key, dict))
        fixed = {name: assessment.area_details[name] for name in ("code", "division")}
        return {"components": []} | tree | {"area": tree.get("area", {}) | fixed}


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(name)
