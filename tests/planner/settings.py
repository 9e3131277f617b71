"""The real settings, in a data folder that lasts as long as the test session.

With VOLTPLAN_TEST_DATABASE=postgresql they are on a PostgreSQL and a Redis that last as long.
"""

import atexit
import os
import shutil
import tempfile

from tests import services

# An operator's own database, queue and address must never be used, here or by a process that a test starts.
_OPERATORS = ("DATABASE_URL", "REDIS_URL", "OSRM_", "CELERY_", "PG", "VOLTPLAN_")
_KEPT = ("VOLTPLAN_CACHE_DIR", "VOLTPLAN_TEST_")
for name in [name for name in os.environ if name.startswith(_OPERATORS) and not name.startswith(_KEPT)]:
    del os.environ[name]
os.environ["VOLTPLAN_DATA_DIR"] = tempfile.mkdtemp(prefix="voltplan-tests-")
os.environ["VOLTPLAN_TILE_URL"] = ""
atexit.register(shutil.rmtree, os.environ["VOLTPLAN_DATA_DIR"], ignore_errors=True)
os.environ |= (_urls := services.urls_for("the tests' own process"))

from planner.settings import *  # noqa: F403
from planner.settings import DATA_FOLDER, DATABASES

for name in _urls:
    del os.environ[name]
if not _urls:
    # A file, because SQLite locks differently in memory, and runs write from several threads.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_FOLDER.path / "test.sqlite3")}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Look for a static file when it is asked for, and not for all of them in each new test client.
WHITENOISE_AUTOREFRESH = True
