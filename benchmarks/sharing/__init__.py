"""Sharing the benchmark history through a git branch: `make history-pull` and `history-push`.

This folder uses only the standard library, since a pull comes before anything is installed.
"""
