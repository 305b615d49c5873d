"""One bench at work, without a window: its folder, settings, instruments and the test in hand."""
