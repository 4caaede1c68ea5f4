"""The paper's statements and our repairs, one theorem a file."""
