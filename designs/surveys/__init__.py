"""Field surveys of a design."""
