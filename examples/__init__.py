"""Example projects, as the plain files that a user would write."""
