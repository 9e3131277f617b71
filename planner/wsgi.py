"""The application for a WSGI server. Load it in each of the server's processes, not before they fork."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "planner.settings")
application = get_wsgi_application()

from planner.server import warming  # noqa: E402 (it needs the models)

warming.begin()
