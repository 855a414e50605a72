"""The measurements behind docs/results.md. Each ratio is of two figures from one run."""
