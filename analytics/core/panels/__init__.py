"""Elastic stresses in a wall with openings, by section 6.4.1 (2) 7 of the Building D study."""
