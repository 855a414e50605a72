"""An example plug-in package for qsubstr, with two oracles and a compiler.

Each file stands alone, so any one can be copied as a starting point. The entry points in
`pyproject.toml` register them with qsubstr.
"""
