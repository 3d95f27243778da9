"""Workflows that join the engineering core to the store."""
