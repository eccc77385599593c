"""Reads the shift of a carrier's code from each frame's estimated light. Schlör 2021, 5.4."""

from types import MappingProxyType

from speller.decoding.methods.ridge import RidgeDecoder


class RidgeFrames(RidgeDecoder):
    stopping_defaults = MappingProxyType({"step": 0.125, "shortest": 2.1, "lead": 0.2})


DECODER = RidgeFrames
