"""Piles in layered soil, by section 6.4.2 of the Building D study."""
