"""Grover's search and its checks, put together from a construction's gates."""
