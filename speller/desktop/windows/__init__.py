"""Windows, through its own API."""
