"""The circuits, defined once and without any SDK: gate arrays, operators, oracles and phases."""
