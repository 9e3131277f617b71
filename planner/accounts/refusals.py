"""The page that tells a visitor why they get no further."""

from __future__ import annotations

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def refused(request: HttpRequest, status: int, title: str, reason: str) -> HttpResponse:
    return render(request, "accounts/refused.html", {"title": title, "reason": reason}, status=status)


def dead_invitation(request: HttpRequest, reason: str) -> HttpResponse:
    return refused(request, 404, "This invitation does not work", reason)
