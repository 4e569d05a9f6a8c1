"""The engineering: NumPy in, NumPy out, SI only."""
