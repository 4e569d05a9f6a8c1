"""Members, roles, invitations, and the one access check."""
