"""Sync in the window: the background work, its light in the bottom bar, and its settings."""
