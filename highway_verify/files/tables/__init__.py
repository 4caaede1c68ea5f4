"""Instances from CSV files and workbooks: rows of trips, and matrices of fares."""
