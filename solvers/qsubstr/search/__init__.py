"""The hybrid loops, which choose circuits and read measurements, and their exact odds."""
