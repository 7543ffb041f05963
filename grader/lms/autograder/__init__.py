"""A Gradescope autograder: `build` makes its ZIP, and `run` is what that ZIP runs."""
