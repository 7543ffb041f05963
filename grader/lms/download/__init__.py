"""Turns an LMS's download of files, or a quiz's sheet, into students' answers."""
