"""The asv suites. asv runs them against old commits too, so they use the public API alone."""
