"""Equipment that designs choose from."""
