"""The simulated bench and its scripted operator."""
