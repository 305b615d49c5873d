"""Batches: one step across many specimens."""
