"""Where selections go besides the screen."""
