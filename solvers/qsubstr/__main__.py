"""The entry point that lets `python -m qsubstr` run the `qsubstr` command."""

from qsubstr.cli import main

main()
