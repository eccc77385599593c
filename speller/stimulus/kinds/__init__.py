"""One module for each `stimulus.kind`, with `build(settings, keys, refresh_rate) -> Codebook`."""
