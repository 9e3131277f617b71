"""Explains the two usual slips with an address, which Django answers with a bare 400 and with endless redirects."""

from __future__ import annotations

import logging

from django.conf import settings
from django.core.exceptions import DisallowedHost
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

logger = logging.getLogger(__name__)

_OTHER_HOST = "Voltplan does not answer under this name. Its operator sets the public address in VOLTPLAN_URL."


class Addresses(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        if settings.SECURE_SSL_REDIRECT and not request.is_secure():
            if "X-Forwarded-Proto" not in request.headers:
                logger.warning("A request has no X-Forwarded-Proto, so it is redirected. Have the proxy set that.")
            return None
        try:
            request.get_host()
        except DisallowedHost:
            return HttpResponse(_OTHER_HOST, status=400, content_type="text/plain; charset=utf-8")
        return None
