"""What a procedure runs on: a screen and an amplifier, real or simulated."""
