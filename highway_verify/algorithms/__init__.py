"""The paper's algorithms and their repairs, one a file."""
