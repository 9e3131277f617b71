"""Runs: searches that a worker carries out, and their plans."""
