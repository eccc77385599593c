"""Word suggestions."""
