"""What is wrong with a wrong answer, and how close it came. Every claim is checked exactly."""
