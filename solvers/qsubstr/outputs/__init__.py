"""The objects that a user gets back: results, traces and circuits, with their drawings."""
