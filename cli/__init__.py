"""The `hibi` command."""
