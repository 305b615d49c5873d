"""Balance protocols, one to a file."""
