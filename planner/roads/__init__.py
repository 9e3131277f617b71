"""Travel tables and drawn routes from the operator's OSRM server."""
