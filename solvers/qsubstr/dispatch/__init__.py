"""Finding a solver, checking that it can take a task, and running it."""
