"""Speed as ratios to peers, both sides timed in one run. Run `python -m benchmarks [NAME]...`."""
