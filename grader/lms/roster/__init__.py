"""Reads class lists and gradebook exports, and finds each student's row in them."""
