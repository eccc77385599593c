"""Participants without a headset."""
