"""The searches, which choose circuits and read measurements: their runs, and their exact sums."""
