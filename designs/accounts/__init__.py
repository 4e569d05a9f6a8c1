"""Signing in, the first account, and each person's units."""
