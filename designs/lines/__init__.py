"""The page for a plain pipe with outlets."""
