"""Long lists, a page at a time."""

from __future__ import annotations

from typing import Any

from django.db.models import QuerySet
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request


class Paging(PageNumberPagination):
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500
    invalid_page_message = "There is no such page."

    def page_of(self, items: QuerySet[Any] | list[Any], request: Request) -> list[Any]:
        """The items on the page that the request asks for."""
        return self.paginate_queryset(items, request) or []
