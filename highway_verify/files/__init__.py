"""Reading and writing instances and evidence."""
