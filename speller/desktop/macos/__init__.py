"""The desktop on macOS, through PyObjC.

It was written from the documentation, and has never run.
"""
