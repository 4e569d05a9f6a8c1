"""Field surveys: measured against calculated, calibration, catch cans and fault finding."""
