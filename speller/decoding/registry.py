"""Finding a decoder by its name."""

from speller.decoding import decoders
from speller.decoding.decoder import BaseDecoder
from speller.decoding.plugin import PluginDecoder
from speller.plugins import installed, load_part, part_names
from speller.settings.schema import DecoderSettings


def decoder_names() -> list[str]:
    """The names of the built-in decoders, and then of the installed ones."""
    return [*part_names(decoders), *installed("speller.decoders")]


def make_decoder(settings: DecoderSettings) -> BaseDecoder:
    """A new, unfitted decoder of the name in the settings. A built-in one comes before a plugin."""
    if settings.name not in part_names(decoders) and settings.name in installed("speller.decoders"):
        return PluginDecoder(settings)
    decoder: BaseDecoder = load_part(decoders, settings.name, "decoder.name").DECODER(settings)
    return decoder
