"""Unit-aware form fields and filters, and the figure theme."""
