"""Readers for the work that a construction asks for. A plain answer needs none of them."""
