"""Speed and memory, natively and in the page. See docs/benchmarks.md."""
