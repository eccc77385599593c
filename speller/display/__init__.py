"""The flicker window, in a process of its own."""
