"""This package turns benchmark results into a report's numbers, sentences and tables."""
