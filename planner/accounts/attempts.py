"""Slows the guessing of passwords. django-axes counts in the database, and calls these functions.

A wait holds for a name *at an address*, so a stranger's guesses never keep its owner out from elsewhere.
"""

from __future__ import annotations

import ipaddress
from datetime import timedelta

from axes.models import AccessAttempt
from django.conf import settings
from django.db.models import Sum
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from planner import limits
from planner.accounts.refusals import refused
from solver._wording import counted


def client_address(request: HttpRequest) -> str | None:
    """The visitor's address. Each proxy appends the one it heard from; what stands before those may be made up."""
    hops = [*request.headers.get("X-Forwarded-For", "").split(","), request.META.get("REMOTE_ADDR", "")]
    proxies = settings.PROXY_COUNT
    return (_address(hops[-1 - proxies]) if proxies < len(hops) else None) or _address(hops[-1])


def _address(text: str) -> str | None:
    text = text.strip()
    if text.startswith("[") or text.count(":") == 1:  # some proxies add the port
        text = text[1:].partition("]")[0] if text.startswith("[") else text.partition(":")[0]
    try:
        address = ipaddress.ip_address(text)
    except ValueError:
        return None
    if isinstance(address, ipaddress.IPv4Address):
        return str(address)
    # One IPv6 subscriber has a whole /64 to choose from.
    return str(address.ipv4_mapped or ipaddress.IPv6Address(int(address) >> 64 << 64))


def waiting_time(request: HttpRequest | None = None) -> timedelta:
    return timedelta(minutes=limits.SIGN_IN_WAIT_MIN.value)


def allowed_failures(request: HttpRequest, credentials: object) -> int:
    """For one name. An address that has tried too many names has none left."""
    recent = AccessAttempt.objects.filter(
        ip_address=client_address(request), attempt_time__gte=timezone.now() - waiting_time()
    )
    failures = recent.aggregate(total=Sum("failures_since_start"))["total"] or 0
    return limits.SIGN_INS_PER_NAME.value if failures < limits.SIGN_INS_PER_ADDRESS.value else 0


def refusal(request: HttpRequest, original: HttpResponse, credentials: object) -> HttpResponse:
    minutes = limits.SIGN_IN_WAIT_MIN.value
    reason = f"Signing in has failed too often from your address. Try again in {counted(minutes, 'minute')}."
    response = refused(request, 429, "Too many attempts", reason)
    response["Retry-After"] = minutes * 60
    return response
