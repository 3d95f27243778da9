"""Sections, strengths and spring skeletons of concrete members."""
