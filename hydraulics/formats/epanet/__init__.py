"""EPANET input files, both ways."""
