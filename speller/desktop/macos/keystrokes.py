"""Typing by Quartz events that carry the characters themselves, so no layout comes into it."""

import time

import Quartz

SETTLE_SECONDS = 0.05
"""The wait for Speller's own keys to be counted."""
_KEYCODES = {"\b": 51, "\t": 48, "\n": 36}
_MOVING = ("KeyDown", "LeftMouseDown", "RightMouseDown", "OtherMouseDown")


class Keys:
    """The `Keystrokes` of macOS."""

    def mark(self) -> object:
        """The window in front, and the counts of keys and clicks so far."""
        time.sleep(SETTLE_SECONDS)
        session = Quartz.kCGEventSourceStateCombinedSessionState
        counts = [
            Quartz.CGEventSourceCounterForEventType(session, getattr(Quartz, f"kCGEvent{kind}"))
            for kind in _MOVING
        ]
        windows = Quartz.CGWindowListCopyWindowInfo(Quartz.kCGWindowListOptionOnScreenOnly, 0)
        ordinary = (w["kCGWindowNumber"] for w in windows or () if w["kCGWindowLayer"] == 0)
        return next(ordinary, None), counts

    def erase(self, count: int) -> None:
        self.type("\b" * count)

    def type(self, text: str) -> None:
        for character in text:
            for down in (True, False):
                event = Quartz.CGEventCreateKeyboardEvent(None, _KEYCODES.get(character, 0), down)
                Quartz.CGEventSetFlags(event, 0)
                if character not in _KEYCODES:
                    units = len(character.encode("utf-16-le")) // 2
                    Quartz.CGEventKeyboardSetUnicodeString(event, units, character)
                Quartz.CGEventPost(Quartz.kCGHIDEventTap, event)

    def close(self) -> None:
        """Do nothing, since no resource is held."""
