# The design of Gembler et al. 2020, with our own sentences and wording.
title: Four against 32 c-VEP keys
conditions:
  4 keys: {preset: cvep-4}
  32 keys: {preset: cvep-32}
order: random
sentences: sentences.txt
before:
  - do: instructions
    text: You will try two keyboards. Choose a key by looking at it, and mend every mistake.
each:
  - {do: calibration}
  - do: questionnaire
    name: after calibration
    items:
      - &effort {name: effort, question: "How did the flicker leave you?", likert: [Rested, Worn out]}
      - &comfort {name: comfort, question: "How was it to look at?", likert: [Pleasant, Irritating]}
  - {do: familiarisation, text: BCI}
  - {do: familiarisation, text: BRAIN}
  - {do: copy, name: pangram, text: THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG, suggestions: false}
  - {do: copy, name: sentence, only: [32 keys]}
  - do: questionnaire
    name: after spelling
    items:
      - *effort
      - *comfort
      - {name: clarity, question: "How easy was the keyboard to follow?", likert: [Easy, Puzzling]}
      - {name: interest, question: "How was the task?", likert: [Engaging, Dull]}
      - {name: speed, question: "How did the writing feel?", likert: [Quick, Sluggish]}
  - {do: break}
after:
  - do: questionnaire
    name: at the end
    items:
      - {name: preference, question: "Which would you keep?", choices: [4 keys, 32 keys]}
