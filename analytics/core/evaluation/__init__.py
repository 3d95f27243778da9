"""Seismic evaluation: the index Is, lateral strength, and frames with brittle columns."""
