"""Django's backend for PostgreSQL, changed to keep JSON as it was written."""
