"""A real Home Assistant on loopback, for the demo, the end-to-end tests and the benchmarks."""
