"""A circuit on a chip: compiled by either SDK, checked, and run under its noise."""
