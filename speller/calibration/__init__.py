"""Fitting a system to a person."""
