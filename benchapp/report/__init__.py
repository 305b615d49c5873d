"""Data sheets, summaries and labels as PDF."""
