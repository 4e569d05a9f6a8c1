"""The drip lateral page and the quick calculator."""
