"""The desktop on Windows, through its own API."""
