"""One file for each construction, named after it. `circuits/construction.py` says what it holds."""
