"""Trial files and profiles."""
