"""Re-checks what `--items any` writes, from the plan in the file. See docs/worst-cases.md."""
