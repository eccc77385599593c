"""The desktop on X11, through python-xlib. It also serves programs under XWayland."""
