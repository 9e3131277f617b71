"""The screens: thin HTML views, whose scripts in frontend/ get their data from the REST API."""
