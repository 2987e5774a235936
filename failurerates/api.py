"""`GET failure-rates/`: the published library."""

from typing import Any

from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from failurerates.library import LONGEST_SEARCH, search_rates
from failurerates.models import FailureRate, Unit
from failurerates.uses import uses_of
from odhweb.accounts.access import signed_in


class RateQuerySerializer(serializers.Serializer[Any]):
    search = serializers.CharField(
        default="",
        allow_blank=True,
        max_length=LONGEST_SEARCH,
        help_text="Words that must all occur in the key, component, failure mode, table or edition.",
    )
    edition = serializers.CharField(default="", allow_blank=True, help_text="An edition's key.")
    unit = serializers.ChoiceField(Unit.choices, required=False)
    include_replaced = serializers.BooleanField(default=True)


class RateUseSerializer(serializers.Serializer[Any]):
    area = serializers.CharField()
    name = serializers.CharField()
    assessment = serializers.IntegerField()
    revision = serializers.IntegerField()
    state = serializers.CharField(help_text="draft, submitted or approved")


class FailureRateSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(help_text="What a document gives as its `failure_rate`.")
    component = serializers.CharField()
    failure_mode = serializers.CharField()
    rate = serializers.CharField(source="text", help_text="As published, such as `1e-8 /h`.")
    value = serializers.FloatField(help_text="The rate in `unit`.")
    unit = serializers.ChoiceField(Unit.choices)
    leak_area = serializers.CharField(allow_blank=True)
    basis = serializers.CharField(allow_blank=True)
    edition = serializers.CharField(source="edition_id")
    edition_title = serializers.CharField(source="edition.title")
    table = serializers.CharField(allow_blank=True)
    citation = serializers.CharField(source="edition.citation")
    remark = serializers.CharField(source="edition.remark", allow_blank=True)
    replaces = serializers.CharField(source="replaces_id", allow_null=True)
    replaced_by = serializers.CharField(allow_null=True)
    used_in = serializers.SerializerMethodField(
        help_text="The approved and open revisions that use it, in areas that you may read."
    )

    @extend_schema_field(RateUseSerializer(many=True))
    def get_used_in(self, rate: FailureRate) -> Any:
        return RateUseSerializer(self.context["uses"][rate.key].listed, many=True).data


class FailureRateList(generics.ListAPIView[FailureRate]):
    serializer_class = FailureRateSerializer
    filter_backends = ()

    def get_queryset(self) -> QuerySet[FailureRate]:
        query = RateQuerySerializer(data=self.request.query_params.dict())
        query.is_valid(raise_exception=True)
        filters = dict(query.validated_data)
        return search_rates(filters.pop("search"), **filters)

    @extend_schema(
        operation_id="list_failure_rates",
        summary="List the published failure rates",
        tags=["Failure rates"],
        parameters=[RateQuerySerializer],
    )
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        rates = self.paginate_queryset(self.get_queryset()) or []
        uses = uses_of(signed_in(request), [rate.key for rate in rates])
        return self.get_paginated_response(
            FailureRateSerializer(rates, many=True, context={"uses": uses}).data
        )


urlpatterns = [path("failure-rates/", FailureRateList.as_view(), name="api-failure-rates")]
