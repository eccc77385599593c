"""What keys show and say, and what a new profile's phrases are."""

from speller.catalogue import N_, translate

_NAMES = {
    " ": N_("Space"),
    "\n": N_("New line"),
    ".": N_("Full stop"),
    "undo": N_("Undo"),
    "back": N_("Back"),
    "delete": N_("Delete"),
    "delete-word": N_("Clear word"),
    "clear": N_("Clear all"),
    "capital": N_("Capital"),
    "suggestion": N_("Words"),
    "speak": N_("Speak"),
    "phrase": N_("Phrases"),
    "help": N_("Call for help"),
    "copy": N_("Copy"),
    "sleep": N_("Sleep"),
    "faster": N_("Faster"),
    "slower": N_("Slower"),
    "speed": N_("Speed {level} of {levels}"),
    "rest-here": N_("Rest your\neyes here"),
    "wake": N_("Wake"),
    "wake-again": N_("Write"),
    "asleep": N_("Resting. To write or to call for help, look at the small key on the left."),
    "waking": N_("Now look at what you want"),
    "helping": N_("Help, please!"),
    "cued": N_("Look at the key in the green frame"),
    "resting": N_("Look at no key, and relax"),
    "close-eyes": N_("Please close your eyes"),
    "open-eyes": N_("Please open your eyes"),
    "circle": N_("Look at the middle of the circle"),
    "practice": N_("Now write this word. The frame shows the way."),
    "practice-word": N_("Good morning"),
    "your-turn": N_("Now write what you like"),
}
_PHRASES = (
    N_("Yes"),
    N_("No"),
    N_("I am in pain"),
    N_("Thank you"),
    N_("Please wait, I am writing"),
    N_("Please change my position"),
    N_("I am thirsty"),
    N_("I need the toilet"),
    N_("I am too warm"),
    N_("I am too cold"),
    N_("I am tired"),
    N_("I cannot breathe well"),
)
_SAMPLE_SENTENCES = (
    N_("Could you open the window for a while"),
    N_("My sister is coming to visit on Friday"),
    N_("I would rather listen to some music"),
    N_("The new pillow is much better than the old one"),
)


def name(what: str, language: str) -> str:
    """The word for an action or a mark; anything else stands for itself."""
    return translate(_NAMES[what], language) if what in _NAMES else what


def usual_phrases(language: str) -> list[str]:
    return [translate(phrase, language) for phrase in _PHRASES]


def sample_sentences(language: str) -> list[str]:
    """Everyday sentences, on which a person's speed is estimated."""
    return [translate(sentence, language) for sentence in _SAMPLE_SENTENCES]
