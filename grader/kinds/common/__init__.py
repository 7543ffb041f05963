"""What kinds share. Every other name in `grader.kinds` is a kind."""
