"""What runs mean: outcomes in words, sweeps, thresholds and fits. Nothing here plots."""
