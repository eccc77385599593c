#!/bin/sh
# Double-click this to install Speller on a Mac.
cd "$(dirname "$0")" || exit 1
for python in python3.12 python3.11 python3 /opt/homebrew/bin/python3 /usr/local/bin/python3; do
    found=$(command -v "$python") || continue
    # Without Apple's developer tools, this one only offers to install those.
    if [ "$found" = /usr/bin/python3 ] && [ "$(uname)" = Darwin ]; then
        xcode-select -p >/dev/null 2>&1 || continue
    fi
    if "$found" -c 'import sys; sys.exit(sys.version_info < (3, 8))' 2>/dev/null; then
        exec "$found" scripts/install.py
    fi
done
echo "Speller needs Python, which is free, and is not on this computer yet."
echo "Get it at https://www.python.org/downloads/ and install it."
echo "Then double-click this file again."
exit 1
