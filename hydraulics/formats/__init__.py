"""Files in and out: the design file and users' tables."""
