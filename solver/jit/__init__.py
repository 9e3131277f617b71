"""The means by which kernels are written and compiled. Only this package knows numba."""
