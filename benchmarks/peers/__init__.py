"""Voltplan beside other solvers, which come with the `benchmarks` extra."""
