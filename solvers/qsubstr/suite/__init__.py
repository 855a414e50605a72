"""Sweeps: planning cases, running them within limits, storing records, and reporting."""
