"""Distances, driving times and lines along real roads, from the operator's OSRM server."""
