"""Sweeps: planning cases, running them within limits, and storing records."""
