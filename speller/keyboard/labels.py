"""What keys show and say, and what a new profile's phrases are."""

_NAMES = {
    " ": ("Space", "Leerzeichen"),
    "\n": ("New line", "Neue Zeile"),
    ".": ("Full stop", "Punkt"),
    "undo": ("Undo", "Rückgängig"),
    "back": ("Back", "Zurück"),
    "delete": ("Delete", "Löschen"),
    "delete-word": ("Clear word", "Wort löschen"),
    "clear": ("Clear all", "Alles löschen"),
    "capital": ("Capital", "Groß/klein"),
    "suggestion": ("Words", "Wörter"),
    "speak": ("Speak", "Sprechen"),
    "phrase": ("Phrases", "Sätze"),
    "help": ("Call for help", "Hilfe rufen"),
    "copy": ("Copy", "Kopieren"),
    "sleep": ("Sleep", "Ruhe"),
    "faster": ("Faster", "Schneller"),
    "slower": ("Slower", "Langsamer"),
    "speed": ("Speed {} of {}", "Tempo {} von {}"),
    "rest-here": ("Rest your\neyes here", "Blick hier\nausruhen"),
    "wake": ("Wake", "Wecken"),
    "wake-again": ("Once more", "Noch einmal"),
    "asleep": (
        "Resting. To write, look at the small key on the left.",
        "Ruhe. Zum Schreiben auf die kleine Taste links sehen.",
    ),
    "helping": ("Help, please!", "Hilfe, bitte!"),
    "cued": ("Look at the key in the green frame", "Bitte auf die Taste im grünen Rahmen sehen"),
    "resting": ("Look at no key, and relax", "Auf keine Taste sehen, und entspannen"),
    "close-eyes": ("Please close your eyes", "Bitte die Augen schließen"),
    "open-eyes": ("Please open your eyes", "Bitte die Augen öffnen"),
    "circle": ("Look at the middle of the circle", "Bitte auf die Mitte des Kreises sehen"),
    "practice": (
        "Now write this word. The frame shows the way.",
        "Jetzt dieses Wort schreiben. Der Rahmen zeigt den Weg.",
    ),
    "practice-word": ("Good morning", "Guten Morgen"),
    "your-turn": ("Now write what you like", "Jetzt frei schreiben"),
    "sample": (
        "Could you open the window for a while|My sister is coming to visit on Friday|"
        "I would rather listen to some music|The new pillow is much better than the old one",
        "Kannst du bitte das Fenster öffnen|Meine Schwester kommt am Freitag zu Besuch|"
        "Ich möchte lieber etwas Musik hören|Das neue Kissen ist viel besser als das alte",
    ),
    "phrases": (
        "Yes|No|I am in pain|Thank you|Please wait, I am writing|Please change my position|"
        "I am thirsty|I need the toilet|I am too warm|I am too cold|I am tired|"
        "I cannot breathe well",
        "Ja|Nein|Ich habe Schmerzen|Danke|Bitte warten, ich schreibe|Bitte umlagern|"
        "Ich habe Durst|Ich muss zur Toilette|Mir ist zu warm|Mir ist zu kalt|Ich bin müde|"
        "Ich bekomme schlecht Luft",
    ),
}


def name(what: str, language: str) -> str:
    """The word for an action or a mark; anything else stands for itself."""
    return _NAMES[what][language == "de"] if what in _NAMES else what


def usual_phrases(language: str) -> list[str]:
    return name("phrases", language).split("|")
