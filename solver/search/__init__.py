"""What every core shares: budgets, random numbers, the route pool and the course of the search."""
