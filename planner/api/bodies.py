"""Refuses a body by its stated length, before anything reads it. Django reads no further than that length."""

from __future__ import annotations

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.deprecation import MiddlewareMixin

from planner import limits
from planner.api.authentication import is_api_call
from solver._sizes import MB


class BodyLimits(MiddlewareMixin):
    """It comes before the CSRF check, which would store the files of any stranger's form."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        stated = str(request.META.get("CONTENT_LENGTH") or "")
        if not stated:
            # Django would take such a body for an empty one, and the call might succeed without what it asked for.
            is_chunked = "Transfer-Encoding" in request.headers
            return _refusal(request, 411, "The body has no stated length. Send Content-Length.") if is_chunked else None
        if not (stated.isascii() and stated.isdigit() and len(stated) < 20):
            return _refusal(request, 400, "Content-Length is not a number of bytes.")
        if is_api_call(request) and request.content_type == "multipart/form-data":
            most_mb: float = limits.UPLOAD_MB.value
            reason = f"The upload is over {most_mb} MB. Leave out what the plan does not need."
        else:
            most_mb = settings.DATA_UPLOAD_MAX_MEMORY_SIZE / MB
            reason = f"The request is over {most_mb:g} MB. Upload long tables as files."
        return _refusal(request, 413, reason) if int(stated) > most_mb * MB else None


def _refusal(request: HttpRequest, status: int, reason: str) -> HttpResponse:
    if is_api_call(request):
        return JsonResponse({"detail": reason}, status=status)
    return HttpResponse(reason, status=status, content_type="text/plain; charset=utf-8")
