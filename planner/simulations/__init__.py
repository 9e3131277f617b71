"""Comparisons of charging policies over simulated days."""
