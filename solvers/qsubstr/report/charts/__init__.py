"""The charts of a report. `all_charts.py` lists them, and `rendering.py` turns one into a file."""
