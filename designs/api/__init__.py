"""The HTTP API, over the same functions and access check as the pages."""
