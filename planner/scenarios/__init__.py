"""Scenarios: the tables of a problem, kept as rows that people can change."""
