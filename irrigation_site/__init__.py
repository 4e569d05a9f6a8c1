"""Settings, routes and the `caudal` command."""
