"""Mathematics that several decoders share."""
