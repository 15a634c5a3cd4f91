"""Each module measures one part of the product beside a baseline: `python -m benchmarks.engine`."""
