"""One design's calculation, step by step. The model's own functions give each formula, by being traced."""
