"""Families: a range of presses that share parts."""
