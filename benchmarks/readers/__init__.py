"""Made-up files in every format that qsubstr reads, and a fuzzer that damages them."""
