"""What the algorithm would cost at sizes that cannot be built. All figures here are estimates."""
