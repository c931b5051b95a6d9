"""Synthetic data sets: the sample, tiny ones for tests, and large ones for benchmarks."""
