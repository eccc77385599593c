"""Evidence from an eye tracker or a head mouse, alone and beside the EEG."""
