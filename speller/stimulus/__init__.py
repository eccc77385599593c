"""Codebooks and scenes: what light to show, and where."""
