"""The page on which an instructor reviews a graded class. All it decides goes into one file."""
