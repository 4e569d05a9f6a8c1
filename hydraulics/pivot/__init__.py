"""Centre pivots."""
