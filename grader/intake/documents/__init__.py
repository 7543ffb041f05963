"""Formatted text (HTML, Word, RTF) as the plain text that a student would have typed."""
