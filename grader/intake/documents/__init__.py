"""Formatted text (HTML, Word, RTF) as the plain text that a student would have typed.

General converters flatten a⁺ into a+, which is another language, so these readers are our own.
Each is imported only when a file of its kind turns up.
"""
