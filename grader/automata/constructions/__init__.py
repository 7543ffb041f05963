"""The constructions of Kleene's theorem, as a textbook carries them out.

Each gives its steps along with its result, and marking uses the same code to say what a
student's next step should have been. Import the modules one by one: none is needed to mark a
plain answer.
"""
