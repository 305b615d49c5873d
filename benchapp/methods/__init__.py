"""The test methods, as pure functions from a test's inputs to its steps, checks and results."""
