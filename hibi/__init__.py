"""Hibi: post-earthquake survey and damage analytics for reinforced concrete buildings."""
