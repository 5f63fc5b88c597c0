"""The classroom: copy the book, release the assignments and grade them.

Releasing and grading need the ``teaching`` extra, which is imported only when they run.
"""
