"""Validated presets and layouts."""
