"""The engine in which Z3 chooses the customers."""
