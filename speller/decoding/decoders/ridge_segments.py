"""Reads the shift of a carrier's code from each segment's estimated bit. Schlör 2021, 5.4."""

from speller.decoding.decoders.ridge_frames import RidgeFrames


class RidgeSegments(RidgeFrames):
    by_segment = True


DECODER = RidgeSegments
