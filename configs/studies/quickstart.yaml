title: Two minutes with the everyday keyboard
conditions:
  everyday: {preset: everyday}
before:
  - {do: instructions, text: "Look at the framed keys, and then copy a short text."}
each:
  - {do: calibration}
  - {do: copy, text: Hello world, seconds: 60}
  - {do: rest, seconds: 10}
  - do: questionnaire
    items:
      - {name: comfort, question: "How was the flicker?", likert: [Pleasant, Irritating]}
