"""The test that each step, as it runs, does what `definitions` says that it means."""
