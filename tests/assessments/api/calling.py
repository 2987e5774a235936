"""A REST client for tests. It holds every answer that it gets to the OpenAPI schema."""

import json
import re
from functools import cache

from django.test import Client
from drf_spectacular.generators import SchemaGenerator
from jsonschema import Draft202012Validator

from odhweb.accounts.services.tokens import create_token

ROOT = "/api/v1/"


@cache
def openapi():
    return SchemaGenerator().get_schema(public=True)


def assert_fits(value, schema):
    whole = schema | {"components": openapi()["components"]}
    Draft202012Validator(whole, format_checker=Draft202012Validator.FORMAT_CHECKER).validate(value)


def _assert_documented(method, path, response):
    for template, operations in openapi()["paths"].items():
        if re.fullmatch(re.sub(r"{\w+}", "[^/]+", template), path) and method.lower() in operations:
            documented = operations[method.lower()]["responses"][str(response.status_code)]
            for name, header in documented.get("headers", {}).items():
                assert name in response.headers or not header.get("required"), name
            if "content" not in documented:
                assert not response.content
                return
            schema = documented["content"][response["Content-Type"].partition(";")[0]]["schema"]
            if response["Content-Type"] == "application/json":
                assert_fits(json.loads(response.content.decode()), schema)


class Caller:
    def __init__(self, secret):
        self.client = Client(headers={"Authorization": f"Bearer {secret}"} if secret else {})

    def call(self, method, route, body=None, content_type="application/json", **headers):
        """`body` is bytes, or a tree to send as JSON. `if_match` is the header If-Match."""
        data = b"" if body is None else body if isinstance(body, bytes) else json.dumps(body).encode()
        response = self.client.generic(method, ROOT + route, data, content_type, headers=headers)
        _assert_documented(method, ROOT + route.partition("?")[0], response)
        return response

    def get(self, route, **options):
        return self.call("GET", route, **options)

    def post(self, route, body=None, **options):
        return self.call("POST", route, body, **options)

    def put(self, route, body=None, **options):
        return self.call("PUT", route, body, **options)

    def read(self, route):
        return body_of(self.get(route))


def caller(user, read_only=False):
    """With no user it sends no token."""
    return Caller(user and create_token(user=user, name="Test", read_only=read_only))


def body_of(response, status=200):
    assert response.status_code == status, response.content[:2000]
    return response.json()


def errors_of(response, status=400):
    """A refusal's messages, by path."""
    return {error["path"]: error["message"] for error in body_of(response, status)["errors"]}
