"""The program that compiles both sets of kernels into the cache for a web process."""

from planner.runs import rides_compiler

if __name__ == "__main__":
    rides_compiler.main(deliveries_first=True)
