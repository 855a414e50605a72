"""Services of the machine: compiling, memory limits, threads for sorting, caching and saving."""
