"""The benchmark. `scripts/benchmark` runs it, and docs/performance.md has the method and the figures."""
