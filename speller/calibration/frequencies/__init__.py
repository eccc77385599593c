"""Choosing the SSVEP frequencies that suit a person or a group."""
