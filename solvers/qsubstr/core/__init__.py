"""The values that all other folders share: tasks, settings, answers, resources and errors."""
