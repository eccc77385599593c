"""Pages, text and undo."""
