"""The wizard: it shows a test's next step, and appends what is taken."""
