"""Unit-aware form fields, the form over a document, and template tags."""
