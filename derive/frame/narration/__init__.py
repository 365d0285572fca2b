"""The working of each frame method, told as a worked example."""
