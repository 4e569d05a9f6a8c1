"""The pivot page."""
