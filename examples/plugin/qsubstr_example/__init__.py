"""Two oracles and a compiler that plug into qsubstr. Each file stands alone."""
