"""One module for each decoder, named as in `decoder.name`."""
