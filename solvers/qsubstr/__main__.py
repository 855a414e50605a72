"""`python -m qsubstr`."""

from qsubstr.cli import main

main()
