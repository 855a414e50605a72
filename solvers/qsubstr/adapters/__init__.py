"""The built-in solvers. Each is a subclass of `base.Adapter`."""
