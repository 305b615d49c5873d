"""The Instruments screen: what is connected, and setting one up."""
