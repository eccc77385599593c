"""What a key does to the text beyond its own character: capitals and spaces."""
