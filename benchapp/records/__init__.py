"""The append-only record in SQLite: tests, equipment, people, backups and sync."""
