"""Marking a hand calculation against a `Derivation`, whatever its kind and method."""
