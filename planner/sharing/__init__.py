"""Joint scenarios: rivals study shared sites together, while each one's rows stay in a scenario of its own team."""
