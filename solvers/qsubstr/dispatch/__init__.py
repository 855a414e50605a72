"""Finding a solver, checking that it can take a task, and running it.

- `registry.py`: every solver by name, built in or from a plug-in.
- `admission.py`: refusing a task that a solver cannot take, and suggesting a way out.
- `solving.py`: running a solver, and checking its answer against the inputs.
- `plain_inputs.py`: restating a task in plain strings, for a plug-in's solver.
- `unused_settings.py`: finding the settings that a user gave and that have no effect.
"""
