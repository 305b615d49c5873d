"""The records on screen: finding tests, reviewing one, people and backups."""
