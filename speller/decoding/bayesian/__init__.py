"""The parts of the decoder `bayes`. docs/decoder.md explains the method."""
