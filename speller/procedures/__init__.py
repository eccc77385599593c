"""Calibrating and spelling, each written once against the Rig."""
