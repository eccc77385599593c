"""What is kept of a person: their calibration, preferences, words, phrases and documents."""
