"""Long lists, a page at a time."""

from __future__ import annotations

from typing import Any

from django.db.models import QuerySet
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer


class Paging(PageNumberPagination):
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500
    invalid_page_message = "There is no such page."

    def page_of(self, items: QuerySet[Any] | list[Any], request: Request) -> list[Any]:
        """The items on the page that the request asks for."""
        return self.paginate_queryset(items, request) or []

    def is_asked_for(self, request: Request) -> bool:
        """Whether the request names a page or a page size."""
        return self.page_query_param in request.query_params or self.page_size_query_param in request.query_params


def paged(rows: QuerySet[Any], serializer: type[Serializer[Any]], request: Request) -> Response:
    """The answer to a call for a list."""
    paging = Paging()
    return paging.get_paginated_response(serializer(paging.page_of(rows, request), many=True).data)
