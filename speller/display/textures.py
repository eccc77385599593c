"""The pictures that are no text: the keys' pattern, and a camera's."""

import ctypes
import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from pyglet import gl

from speller.display.light import cycle_pixels, texture
from speller.settings.schema import DisplaySettings
from speller.signals import Array

_VIDEO = (320, 240)


def upload(name: gl.GLuint, pixels: Array, form: int) -> None:
    """Give a texture its pixels, which are bytes in the OpenGL format `form`."""
    gl.glBindTexture(gl.GL_TEXTURE_2D, name)
    for scaling in (gl.GL_TEXTURE_MIN_FILTER, gl.GL_TEXTURE_MAG_FILTER):
        gl.glTexParameteri(gl.GL_TEXTURE_2D, scaling, gl.GL_NEAREST)
    gl.glPixelStorei(gl.GL_UNPACK_ALIGNMENT, 1)
    height, width = pixels.shape[:2]
    gl.glTexImage2D(
        gl.GL_TEXTURE_2D, 0, form, width, height, 0, form, gl.GL_UNSIGNED_BYTE, pixels.tobytes()
    )


def new_texture() -> gl.GLuint:
    gl.glGenTextures(1, ctypes.byref(name := gl.GLuint()))
    return name


class Pattern:
    """Checks or small patches, repeated over the whole window."""

    def __init__(self, screen_pixels: int) -> None:
        self._screen_pixels, self._texture = screen_pixels, new_texture()
        self._look: DisplaySettings | None = None
        self._side = 1

    def load(self, look: DisplaySettings) -> None:
        """Make the texture for a look, unless that is the one already loaded."""
        if look == self._look:
            return
        self._look = look
        if look.textured:
            upload(self._texture, tile := texture(look, self._screen_pixels), gl.GL_LUMINANCE)
            self._side = len(tile)
        elif look.pattern == "checks":
            upload(self._texture, np.array([[0, 255], [255, 0]], np.uint8), gl.GL_ALPHA)
            self._side = 2 * max(1, round(cycle_pixels(look, self._screen_pixels) / 2))

    @contextmanager
    def applied(self) -> Iterator[None]:
        """Apply the pattern within a `with`.

        What is drawn meanwhile lands on every other check, or takes on the patches.
        """
        scale = 1 / self._side
        switches = (gl.GL_TEXTURE_2D, gl.GL_BLEND, gl.GL_TEXTURE_GEN_S, gl.GL_TEXTURE_GEN_T)
        gl.glBindTexture(gl.GL_TEXTURE_2D, self._texture)
        for axis, plane in ((gl.GL_S, (scale, 0, 0, 0)), (gl.GL_T, (0, scale, 0, 0))):
            gl.glTexGeni(axis, gl.GL_TEXTURE_GEN_MODE, gl.GL_OBJECT_LINEAR)
            gl.glTexGenfv(axis, gl.GL_OBJECT_PLANE, (gl.GLfloat * 4)(*plane))
        for switch in switches:
            gl.glEnable(switch)
        yield
        for switch in switches:
            gl.glDisable(switch)


class Video:
    """A camera or a file, read on a thread of its own. A stale picture is not shown."""

    def __init__(self, source: str) -> None:
        import cv2

        self._capture = cv2.VideoCapture(int(source) if source.isdigit() else source)
        if not self._capture.isOpened():
            raise OSError(f"display.camera is {source!r}, which does not open")
        self._texture, self._taken = new_texture(), -math.inf
        self._fresh: Array | None = None
        threading.Thread(target=self._read, args=(not source.isdigit(),), daemon=True).start()

    def _read(self, is_file: bool) -> None:
        import cv2

        while (grabbed := self._capture.read())[0] or (
            is_file and self._capture.set(cv2.CAP_PROP_POS_FRAMES, 0)
        ):
            if grabbed[0]:
                self._fresh, self._taken = (
                    cv2.resize(grabbed[1], _VIDEO)[..., ::-1],
                    time.monotonic(),
                )
            time.sleep(0.04 if is_file else 0)

    def bind(self) -> bool:
        """Make the latest picture the texture to draw with, and return whether it is fresh."""
        if (fresh := self._fresh) is not None:
            self._fresh = None
            upload(self._texture, fresh, gl.GL_RGB)
        if live := time.monotonic() - self._taken < 1:
            gl.glBindTexture(gl.GL_TEXTURE_2D, self._texture)
            gl.glEnable(gl.GL_TEXTURE_2D)
        return live
