"""What keys show and say."""

_NAMES = {
    "en": {
        " ": "Space",
        ".": "Full stop",
        "undo": "Undo",
        "back": "Back",
        "delete": "Delete",
        "delete-word": "Clear word",
        "suggestion": "Words",
    },
}


def name(what: str, language: str) -> str:
    """The word for an action or a mark; anything else stands for itself."""
    return _NAMES.get(language, _NAMES["en"]).get(what, what)
