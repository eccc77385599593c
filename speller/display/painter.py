"""Draws compositions in PsychoPy's window with plain OpenGL.

A frame costs two display lists and one array of quads, where PsychoPy's own stimuli would take
longer than the frame lasts.
"""

import ctypes
from collections.abc import Sequence

import numpy as np
from pyglet import gl

from speller.display.composition import ACCENT, Composition, Fill, Words
from speller.display.lettering import lettered
from speller.display.shapes import corners, quads
from speller.settings.schema import DisplaySettings
from speller.signals import Array
from speller.stimulus.scene import Rect

_MAX_TEXTURES = 600
_SMALLEST = 0.8


class Painter:
    def __init__(self, size: tuple[int, int], settings: DisplaySettings) -> None:
        self._size = size
        self.settings = settings
        self._lists = gl.glGenLists(2)
        self._textures: dict[tuple[object, ...], tuple[gl.GLuint, int, int]] = {}
        self.load(Composition())

    def load(self, composition: Composition) -> None:
        """Do all the work that a scene needs only once."""
        if len(self._textures) > _MAX_TEXTURES:
            for texture, _, _ in self._textures.values():
                gl.glDeleteTextures(1, ctypes.byref(texture))
            self._textures.clear()
        self._compile(self._lists, composition.under)
        self._compile(self._lists + 1, composition.over)
        patches = composition.flickering
        self._line = composition.line
        shapes = [quads(rect, patch.sector) for rect, patch in patches]
        owners = [patch for (_, patch), shape in zip(patches, shapes, strict=True) for _ in shape]
        self._codes = np.array([patch.code for patch in owners], dtype=int)
        self._selectable = np.array([p.selectable and not p.sector for p in owners], dtype=bool)
        self._tints = np.array([patch.tint for patch in owners]).reshape(-1, 1, 3)
        self._boxes = np.concatenate([np.empty((0, 4, 2)), *shapes])
        # The patches' quads, then those of their progress bars.
        self._vertices = np.concatenate([self._boxes, 0 * self._boxes]).astype(np.float32)
        self._colours = np.tile(np.array(ACCENT, np.float32), (2 * len(owners), 4, 1))
        self.feedback(np.zeros(self._codes.max(initial=0) + 1))

    def feedback(self, progress: Array) -> None:
        shares = (progress[self._codes] * self._selectable)[:, None]
        if self.settings.feedback == "size":
            centres = self._boxes.mean(axis=1, keepdims=True)
            sizes = 1 - (1 - _SMALLEST) * (self._selectable[:, None] - shares)[..., None]
            self._vertices[: len(self._codes)] = (centres + sizes * (self._boxes - centres)).round()
        if self.settings.feedback != "bar":
            return
        bars = self._vertices[len(self._codes) :]
        bars[:] = self._boxes
        bars[:, :2, 1] = self._boxes[:, 2:, 1] - 2 * self._line
        left = self._boxes[:, :1, 0]
        bars[:, 1:3, 0] = left + shares * (self._boxes[:, 1:3, 0] - left)
        bars[~self._selectable] = 0

    def draw(self, light: Array | None) -> None:
        """Draw the scene, with a level for each code if it flickers."""
        gl.glMatrixMode(gl.GL_PROJECTION)
        gl.glLoadIdentity()
        gl.glOrtho(0, self._size[0], self._size[1], 0, -1, 1)
        gl.glMatrixMode(gl.GL_MODELVIEW)
        gl.glLoadIdentity()
        gl.glCallList(self._lists)
        if light is not None and len(self._codes):
            levels = 0.5 + self.settings.contrast * (light[self._codes] - 0.5)
            values = levels ** (1 / self.settings.gamma)
            self._colours[: len(values)] = values[:, None, None] * self._tints
            gl.glEnableClientState(gl.GL_VERTEX_ARRAY)
            gl.glEnableClientState(gl.GL_COLOR_ARRAY)
            gl.glVertexPointer(2, gl.GL_FLOAT, 0, self._vertices.ctypes.data)
            gl.glColorPointer(3, gl.GL_FLOAT, 0, self._colours.ctypes.data)
            gl.glDrawArrays(gl.GL_QUADS, 0, 4 * len(self._vertices))
            gl.glDisableClientState(gl.GL_COLOR_ARRAY)
            gl.glDisableClientState(gl.GL_VERTEX_ARRAY)
        gl.glCallList(self._lists + 1)

    def finish(self) -> None:
        gl.glFinish()

    def picture(self) -> Array:
        """What has been drawn, as (height, width, 3) bytes."""
        return self._read(0, 0, *self._size)[::-1].copy()

    def probe(self) -> Array:
        """The red of a pixel in the top left corner of each flickering patch."""
        points = self._vertices[: len(self._codes), 0].astype(int) + 1
        return np.array([self._read(x, self._size[1] - 1 - y, 1, 1)[0, 0, 0] for x, y in points])

    def _read(self, x: int, y: int, width: int, height: int) -> Array:
        pixels = np.empty((height, width, 4), dtype=np.uint8)
        gl.glReadPixels(x, y, width, height, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, pixels.ctypes.data)
        return pixels[..., :3]

    def _compile(self, number: int, items: Sequence[Fill | Words]) -> None:
        # An upload inside a display list would be repeated on every frame.
        textures = {item: self._texture(item) for item in items if isinstance(item, Words)}
        gl.glNewList(number, gl.GL_COMPILE)
        for item in items:
            gl.glColor3f(*item.colour)
            if isinstance(item, Fill):
                gl.glDisable(gl.GL_TEXTURE_2D)
                gl.glDisable(gl.GL_BLEND)
                self._quads(quads(item.rect, item.sector))
            elif item.text:
                texture, width, height = textures[item]
                x = item.rect.x + (0 if item.left else (item.rect.width - width) / 2)
                y = item.rect.y + (item.rect.height - height) / 2
                gl.glEnable(gl.GL_TEXTURE_2D)
                gl.glEnable(gl.GL_BLEND)
                gl.glBindTexture(gl.GL_TEXTURE_2D, texture)
                self._quads(quads(Rect(round(x), round(y), width, height)))
        gl.glDisable(gl.GL_TEXTURE_2D)
        gl.glDisable(gl.GL_BLEND)
        gl.glEndList()

    def _quads(self, shapes: Array) -> None:
        gl.glBegin(gl.GL_QUADS)
        for shape in shapes.tolist():
            for corner, place in zip(shape, corners(Rect(0, 0, 1, 1)), strict=True):
                gl.glTexCoord2f(*place)
                gl.glVertex2f(*corner)
        gl.glEnd()

    def _texture(self, words: Words) -> tuple[gl.GLuint, int, int]:
        box = (round(words.rect.width), round(words.rect.height))
        key = (words.text, round(words.size), box, words.fit)
        if key not in self._textures:
            image, texture = lettered(*key), gl.GLuint()
            gl.glGenTextures(1, ctypes.byref(texture))
            gl.glBindTexture(gl.GL_TEXTURE_2D, texture)
            for name in (gl.GL_TEXTURE_MIN_FILTER, gl.GL_TEXTURE_MAG_FILTER):
                gl.glTexParameteri(gl.GL_TEXTURE_2D, name, gl.GL_NEAREST)
            gl.glPixelStorei(gl.GL_UNPACK_ALIGNMENT, 1)
            form = (gl.GL_ALPHA, gl.GL_UNSIGNED_BYTE)
            gl.glTexImage2D(
                gl.GL_TEXTURE_2D, 0, gl.GL_ALPHA, *image.size, 0, *form, image.tobytes()
            )
            self._textures[key] = (texture, *image.size)
        return self._textures[key]
