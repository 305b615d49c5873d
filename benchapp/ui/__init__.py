"""The Qt window. It holds no equation, no SQL and no byte parsing."""
