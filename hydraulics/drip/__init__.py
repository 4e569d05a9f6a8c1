"""Drip laterals and blocks."""
