"""Accounts, signing in, and the link that creates the first account."""
