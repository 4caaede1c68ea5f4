"""Claims, evidence, verdicts and the runner."""
