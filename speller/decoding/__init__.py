"""From EEG to evidence per key, and from evidence to a decision."""
