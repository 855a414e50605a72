"""The asv suites. asv runs them against old commits too, so they use the public API alone.

Each benchmark has one parameter, a *case* such as "lcs mt-pair-255 bitslice shallow+climb": the
problem, the dataset, and then what the dashboard draws as one line. A new file here is found by
itself: docs/tracking.md has an example.
"""
