"""The benchmarks of the new methods against their peers."""
