"""Accounts and signing in, teams with their members and invitations, and API tokens."""
