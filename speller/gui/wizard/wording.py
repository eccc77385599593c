"""What the wizard says, in English and German."""

_TEXTS = {
    "next": ("Next", "Weiter"),
    "back": ("Back", "Zurück"),
    "cancel": ("Cancel", "Abbrechen"),
    "step": ("Step {} of 6", "Schritt {} von 6"),
    "who": ("Who is going to write?", "Wer wird schreiben?"),
    "who.body": (
        "Type a new name, or pick a known one, and their language.",
        "Einen neuen Namen eingeben oder einen bekannten wählen, dazu die Sprache.",
    ),
    "who.say": ("Hello. We are setting up your keyboard.", "Hallo. Wir richten Ihre Tastatur ein."),
    "safety": ("Is any of this true of {}?", "Trifft etwas davon auf {} zu?"),
    "safety.body": (
        "The keys flicker, and that can cause seizures.\n\n• Has had a seizure, or has epilepsy\n"
        "• Has a parent, brother, sister or child with epilepsy\n"
        "• Has twitched, fainted or had a migraine from flashing light",
        "Die Tasten flimmern, und das kann Anfälle auslösen.\n\n"
        "• Hatte einen Anfall oder hat Epilepsie\n"
        "• Hat Eltern, Geschwister oder Kinder mit Epilepsie\n"
        "• Hatte bei Blitzlicht Zuckungen, Ohnmacht oder Migräne",
    ),
    "safety.say": (
        "Has flashing light ever made you unwell?",
        "Ist Ihnen von blinkendem Licht schon einmal schlecht geworden?",
    ),
    "no": ("No, none of it", "Nein, nichts davon"),
    "yes": ("Yes, or I am not sure", "Ja, oder ich bin nicht sicher"),
    "clinician": (
        "Ask a clinician first. Until then, nothing will flicker.",
        "Bitte zuerst ärztlichen Rat einholen. Bis dahin flimmert nichts.",
    ),
    "asked": (
        "I have asked a clinician, who agrees",
        "Ich habe ärztlichen Rat eingeholt, und es ist erlaubt",
    ),
    "headset": ("Is the headset on?", "Sitzt das Headset?"),
    "headset.body": (
        "The electrodes at the back of the head matter most.",
        "Die Elektroden am Hinterkopf sind die wichtigsten.",
    ),
    "headset.say": (
        "Please relax while we check the headset.",
        "Bitte entspannen, wir prüfen das Headset.",
    ),
    "running": ("Find a headset that is already running", "Ein bereits laufendes Headset suchen"),
    "no-eeg": (
        "No headset is found yet. Switch it on, and pick it from the list.",
        "Noch kein Headset gefunden. Bitte einschalten und in der Liste wählen.",
    ),
    "mouse": (
        "No headset yet? Try it with the mouse",
        "Noch kein Headset? Mit der Maus ausprobieren",
    ),
    "all-good": ("All electrodes are good.", "Alle Elektroden sitzen gut."),
    "screen": ("Which screen does {} see?", "Welchen Bildschirm sieht {}?"),
    "screen.body": (
        "Put it straight ahead, an arm's length away.",
        "Bitte gerade davor aufstellen, eine Armlänge entfernt.",
    ),
    "screen.say": ("Can you see the whole screen?", "Können Sie den ganzen Bildschirm sehen?"),
    "monitor": ("All of screen {} ({} × {})", "Ganzer Bildschirm {} ({} × {})"),
    "window": ("In a window", "In einem Fenster"),
    "timing": ("Checking the screen…", "Der Bildschirm wird geprüft …"),
    "screen-good": ("The screen is fine.", "Der Bildschirm ist in Ordnung."),
    "Refresh rate": (
        "",
        "Der Bildschirm zeigt die Bilder nicht im genauen Takt. Bitte 60 Hz und V-Sync einstellen.",
    ),
    "Late frames": (
        "",
        "Bilder kommen zu spät. Bitte andere Programme schließen und das Netzteil anschließen.",
    ),
    "look": ("Is {} ready?", "Ist {} bereit?"),
    "look.body": (
        "The keys will flicker for about half a minute, or a little longer. Look at "
        "the key in the green frame, and keep still.\n\nEsc pauses at any time.",
        "Die Tasten flimmern etwa eine halbe Minute oder etwas länger. Die Aufgabe: auf die Taste "
        "im grünen Rahmen sehen und still halten.\n\nEsc hält jederzeit an.",
    ),
    "look.say": (
        "The keys will flicker. Look at the one in the green frame.",
        "Die Tasten werden flimmern. Sehen Sie auf die im grünen Rahmen.",
    ),
    "start": ("Start", "Starten"),
    "good": ("{} can write", "{} kann schreiben"),
    "good.say": ("Well done. You can write now.", "Gut gemacht. Sie können jetzt schreiben."),
    "expected": (
        "Expect about {:.0f} letters a minute. Of 100 keys, about {:.0f} will be wrong.",
        "Zu erwarten sind etwa {:.0f} Buchstaben pro Minute. Fehler je 100 Tasten: etwa {:.0f}.",
    ),
    "recognised": ("{:.0f} keys in 100 were recognised.", "{:.0f} von 100 Tasten wurden erkannt."),
    "everyday": (
        "The keyboard with all keys suits best.",
        "Die Tastatur mit allen Tasten passt am besten.",
    ),
    "everyday-8": (
        "The keyboard with eight large keys suits best.",
        "Die Tastatur mit acht großen Tasten passt am besten.",
    ),
    "everyday-4": (
        "The keyboard with four large keys suits best.",
        "Die Tastatur mit vier großen Tasten passt am besten.",
    ),
    "no-better": (
        "The last try was no better, so the one before is kept.",
        "Der letzte Versuch war nicht besser, der vorige bleibt.",
    ),
    "weak": (
        "Another try may be faster. The better one is kept.",
        "Ein weiterer Versuch kann schneller sein. Der bessere bleibt.",
    ),
    "larger": ("Try larger keys", "Größere Tasten versuchen"),
    "ssvep": ("Try another flicker", "Anderes Flimmern versuchen"),
    "chirp": ("Find the best flicker (two minutes)", "Das beste Flimmern suchen (zwei Minuten)"),
    "practise": ("Practise, then write", "Üben, dann schreiben"),
    "trouble": ("That did not work", "Das hat nicht geklappt"),
    "trouble.say": (
        "That did not work. It is not your fault.",
        "Das hat nicht geklappt. Es liegt nicht an Ihnen.",
    ),
    "no-response": (
        "",
        "Es wurde keine Reaktion auf das Flimmern gefunden. Bitte die Elektroden am Hinterkopf "
        "prüfen, und ob die Person wach ist und die Taste sieht. Das alte Profil bleibt erhalten.",
    ),
    "again": ("Check the headset, and try again", "Headset prüfen und neu versuchen"),
}


def text(name: str, language: str, *values: object) -> str:
    """Empty where the message that a procedure gives is to be used."""
    return _TEXTS.get(name, ("", ""))[language == "de"].format(*values)
