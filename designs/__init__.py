"""Designs and their revisions, and the pages that edit them."""
