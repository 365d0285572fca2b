"""Drawings of structures and their results, as matplotlib figures."""
