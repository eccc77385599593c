"""What differs between X11, Windows and macOS: placing a window, hearing Esc, and typing."""
