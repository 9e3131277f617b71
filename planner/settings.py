"""Django's and Celery's settings. Importing them writes nothing; docs/server.md lists the environment variables."""

from __future__ import annotations

import os
import secrets
from pathlib import Path

from planner.content_policy import content_policy
from planner.data_folder import DataFolder
from planner.deployment import Deployment
from planner.logs import is_no_probe

BASE_DIR = Path(__file__).resolve().parent.parent
# The examples, templates and front end lie beside the packages in a checkout, and inside this one in a wheel.
_FILES_DIR = _BUNDLED if (_BUNDLED := BASE_DIR / "planner" / "bundled").is_dir() else BASE_DIR
EXAMPLES_DIR = _FILES_DIR / "examples"
DATA_FOLDER = DataFolder.from_environment()
DEPLOYMENT = Deployment()

DEBUG = False
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *filter(None, [DEPLOYMENT.host])]
# `serve` stores a key before it signs anything. Until then, other commands get one that lasts as long as they do.
SECRET_KEY = DEPLOYMENT.secret_key or DATA_FOLDER.read_secret_key() or secrets.token_urlsafe(50)

PUBLIC_URL = DEPLOYMENT.origin
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
# How many proxies stand in front, each adding its caller to X-Forwarded-For. With none, no such header is believed.
PROXY_COUNT = DEPLOYMENT.proxies
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if PROXY_COUNT else None
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = DEPLOYMENT.is_https
SECURE_SSL_HOST = PUBLIC_URL.removeprefix("https://") if DEPLOYMENT.is_https else None
SECURE_HSTS_SECONDS = DEPLOYMENT.hsts_s if DEPLOYMENT.is_https else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = DEPLOYMENT.is_https

INSTALLED_APPS = [
    "planner.accounts",
    "planner.scenarios",
    "planner.sharing",
    "planner.roads",
    "planner.runs",
    "planner.siting",
    "planner.exports",
    "planner.dispatch",
    "planner.simulations",
    "planner.pages",
    "planner.server",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "leaflet",
    "rest_framework",
]

MIDDLEWARE = [
    "planner.server.health.Health",
    "csp.middleware.CSPMiddleware",
    "planner.server.addresses.Addresses",
    "django.middleware.security.SecurityMiddleware",
    "planner.static_files.Middleware",
    "planner.api.bodies.BodyLimits",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "planner.accounts.middleware.Tokens",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "planner.accounts.middleware.Roles",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "planner.urls"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_FILES_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "planner.accounts.context.teams",
                "planner.pages.context.tiles",
            ],
        },
    },
]

DATABASES = {
    "default": {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": DATA_FOLDER.database,
        "OPTIONS": {
            # A deferred transaction that turns to writing fails at once if another wrote first; an immediate one waits.
            "transaction_mode": "IMMEDIATE",
            "timeout": 20,
            "init_command": "PRAGMA journal_mode=WAL",
        },
    },
}
DATABASE_URL = DEPLOYMENT.database_url
if DEPLOYMENT.database:
    DATABASES = {"default": DEPLOYMENT.database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_CLIENT_IP_CALLABLE = "planner.accounts.attempts.client_address"
AXES_FAILURE_LIMIT = "planner.accounts.attempts.allowed_failures"
AXES_COOLOFF_TIME = "planner.accounts.attempts.waiting_time"
AXES_LOCKOUT_CALLABLE = "planner.accounts.attempts.refusal"
# Otherwise somebody at the same address could prolong the wait for ever.
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_RESET_ON_SUCCESS = True
AXES_DISABLE_ACCESS_LOG = True
AXES_SENSITIVE_PARAMETERS = ["username"]  # people type their password there
AXES_USERNAME_FORM_FIELD = "username"
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "login"
# Cookies ignore the port, so Django's default name would sign people out of their other projects on localhost.
SESSION_COOKIE_NAME = "voltplan_session"

LANGUAGE_CODE = "en"
USE_I18N = False
TIME_ZONE = "UTC"

# Static files are served from where they lie. Only under the address that has their version may a browser keep them.
STATIC_URL = "/static/"
STATICFILES_DIRS = [_FILES_DIR / "frontend"]
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {"BACKEND": "planner.static_files.Storage"},
}
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0

TILE_URL = os.environ.get("VOLTPLAN_TILE_URL", "https://tile.openstreetmap.org/{z}/{x}/{y}.png").strip()
TILE_ATTRIBUTION = os.environ.get(
    "VOLTPLAN_TILE_ATTRIBUTION", '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors'
)
CONTENT_SECURITY_POLICY = content_policy(TILE_URL)

# As text: `planner.roads.config` reads and checks them, so that a slip stops the server and not every command.
OSRM_URL = os.environ.get("OSRM_URL", "").strip()
OSRM_TIMEOUT_S = os.environ.get("OSRM_TIMEOUT_S") or "20"
OSRM_TABLE_SIZE = os.environ.get("OSRM_TABLE_SIZE") or "100"
OSRM_SNAP_M = os.environ.get("OSRM_SNAP_M") or "500"
OSRM_MAX_PLACES = os.environ.get("OSRM_MAX_PLACES") or "1200"
OSRM_CACHE_DAYS = os.environ.get("OSRM_CACHE_DAYS") or "7"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "planner.api.authentication.TokenAuthentication",
        "planner.api.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["planner.api.parsers.JSONParser", "rest_framework.parsers.MultiPartParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "EXCEPTION_HANDLER": "planner.api.errors.error_response",
    "DEFAULT_SCHEMA_CLASS": "planner.api.schema.inspection.Inspector",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Voltplan",
    "DESCRIPTION": "Units are km, minutes and kWh. Clock times are minutes after midnight, and `null` means no limit. "
    "Later versions add fields, so ignore those you do not know.",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "DEFAULT_GENERATOR_CLASS": "planner.api.schema.generator.Generator",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "COMPONENT_SPLIT_REQUEST": True,
    "COMPONENT_SPLIT_PATCH": False,
    # The default hook names each list of choices after its field, and several fields called `charging` differ.
    "POSTPROCESSING_HOOKS": [],
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
}

# A run's row is the truth, and its message only a nudge: results, events and remote control are of no use.
REDIS_URL = DEPLOYMENT.redis_url
CELERY_BROKER_URL = CELERY_BROKER_READ_URL = CELERY_BROKER_WRITE_URL = REDIS_URL or DATA_FOLDER.broker_url
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
if REDIS_URL:
    # One short try for each message, so that Solve answers at once while Redis is away. Workers retry by themselves.
    CELERY_BROKER_TRANSPORT_OPTIONS = {"max_retries": 0, "socket_connect_timeout": 1, "socket_timeout": 2}
    # A busy worker must leave messages to the idle ones.
    CELERY_WORKER_DISABLE_PREFETCH = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_REDIRECT_STDOUTS = False
# The kernels release the interpreter lock, so runs on threads are parallel, and share one copy of the compiled code.
CELERY_WORKER_POOL = "threads"
CELERY_WORKER_CONCURRENCY = 2

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": "planner.logs.Formatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain", "level": DEPLOYMENT.log_level}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "planner": {"level": DEPLOYMENT.log_level},
        "gunicorn.access": {"level": "INFO", "propagate": True, "filters": [is_no_probe]},
        "gunicorn.error": {"level": "INFO", "propagate": True},
        "django": {"handlers": [], "level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
