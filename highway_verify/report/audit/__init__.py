"""What `audit` and `explain` show."""
