"""Sweeps in the background, and their results."""
