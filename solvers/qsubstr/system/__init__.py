"""Services of the machine: compiling with Numba, memory limits, caching and saving files."""
