"""What the gate, the dashboard and the mutants share."""
