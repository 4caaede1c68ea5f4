"""Finds for each solver step a certificate that library/Checker.v accepts.

Every budget is a count and none is a time, so that each run finds the same certificates.
"""
