# The design of Gembler 2020, dissertation 5.3, with our own sentences and wording.
title: c-VEP against SSVEP on eight keys
conditions:
  c-VEP: {preset: cvep-8}
  SSVEP: {preset: ssvep-8}
sentences: sentences.txt
before:
  - do: instructions
    text: You will write with two kinds of flicker. Look at a key to choose it, and undo mistakes.
each:
  - {do: calibration}
  - {do: familiarisation, text: HELLO}
  - {do: copy, name: BCI, text: BCI, suggestions: false}
  - {do: copy, name: BRAIN, text: BRAIN, suggestions: false}
  - {do: copy, name: sentence}
  - do: questionnaire
    items:
      - {name: fatigue, question: "How tired are you now?", likert: [Not at all, Very], points: 5}
      - {name: annoyance, question: "How much did the flicker bother you?", likert: [Not at all, Very], points: 5}
  - {do: break}
