"""Many configurations of one design."""
