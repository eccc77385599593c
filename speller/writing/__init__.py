"""What selections do: writing, sleeping, steering, and what the profile keeps of it."""
