"""Statistics: sampled rates with their intervals, and fitted exponents."""
