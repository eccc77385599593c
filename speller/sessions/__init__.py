"""What a command or a window starts: each session is checked, built and then run."""
