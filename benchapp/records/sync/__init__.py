"""Sharing the log with other benches through a PostgreSQL database."""
