"""An example plug-in package for qsubstr, with two oracles, a compiler and a simulator.

Each file stands alone, so any one can be copied as a starting point. The entry points in
`pyproject.toml` register them with qsubstr.
"""
