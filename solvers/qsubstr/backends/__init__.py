"""What runs a search's circuits: our simulator, an SDK's simulator, or a user's sampler."""
