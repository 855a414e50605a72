"""Exact figures of a search, summed over every path that its measurements can take."""
