"""The one way to liblsl, which searches the network unless it is told otherwise first."""

import os
from functools import cache
from types import ModuleType
from typing import Literal

from speller.catalogue import _
from speller.errors import RunError

Scope = Literal["loopback", "machine", "network"]

_QUIET = "[log]\nlevel = -2\n"
_THIS_MACHINE = _QUIET + "\n".join(
    [
        "[lab]",
        "KnownPeers = {127.0.0.1}",
        "[multicast]",
        "ResolveScope = machine",
        "ListenAddress = 127.0.0.1",
        "MachineAddresses = {127.0.0.1}",
        "Interfaces = {127.0.0.1}",
        "[ports]",
        "IPv6 = disable\n",
    ]
)
_scope: Scope = "machine"


def set_scope(scope: Scope) -> None:
    """Say how far streams reach, before the first is opened: liblsl reads its settings once.

    `machine` and `network` give way to the user's own LSLAPICFG, and `loopback` does not.
    """
    global _scope
    _scope = scope


@cache
def library() -> ModuleType:
    """pylsl, configured."""
    try:
        import pylsl
    except (ImportError, OSError, RuntimeError) as error:
        raise RunError(
            _(
                "The LSL library could not be loaded ({error}). Install it with `pip install "
                "--force-reinstall pylsl`."
            ).format(error=str(error).splitlines()[0])
        ) from None
    own = os.environ.get("LSLAPICFG")
    # liblsl would fall back to the network if the named file were missing.
    if _scope == "loopback" or not (own and os.access(own, os.R_OK)):
        pylsl.set_config_content(_QUIET if _scope == "network" else _THIS_MACHINE)
    module: ModuleType = pylsl
    return module


def now() -> float:
    """LSL time, which samples and flips both carry."""
    return float(library().local_clock())
