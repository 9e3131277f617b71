"""How vehicles gain and spend energy."""
