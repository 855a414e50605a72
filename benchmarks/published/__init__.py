"""The scripts that produce the tables of docs/results.md.

Run one as `python -m benchmarks.published.<name>`. Each ratio that they print compares two numbers
from the same run of the script.
"""
