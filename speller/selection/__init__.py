"""Making one selection, and the parts that it takes."""
