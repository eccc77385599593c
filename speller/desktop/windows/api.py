"""Windows' user32 library, with the types of the calls that pass handles."""

import ctypes
import sys
from ctypes import c_int, c_ssize_t, c_uint
from ctypes.wintypes import HWND, LPRECT, POINT

assert sys.platform == "win32"

user32 = ctypes.WinDLL("user32")  # A copy of its own, whose types no other library changes.
user32.GetForegroundWindow.restype = HWND
user32.SetForegroundWindow.argtypes = user32.IsIconic.argtypes = (HWND,)
user32.IsWindowVisible.argtypes = (HWND,)
user32.WindowFromPoint.restype, user32.WindowFromPoint.argtypes = HWND, (POINT,)
user32.GetAncestor.restype, user32.GetAncestor.argtypes = HWND, (HWND, c_uint)
user32.GetWindowRect.argtypes = (HWND, LPRECT)
user32.ShowWindow.argtypes = (HWND, c_int)
user32.SetWindowLongPtrW.argtypes = (HWND, c_int, c_ssize_t)
user32.SetWindowPos.argtypes = (HWND, HWND, c_int, c_int, c_int, c_int, c_uint)
