"""Speed, memory and quality, each as a ratio measured in one run: `python -m benchmarks`."""
