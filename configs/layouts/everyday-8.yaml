# Eight keys, with two selections a letter.
pages:
  main:
    - [{open: a-g}, {open: h-n}, {open: o-u}, {open: v-z}]
    - [{open: suggestion}, {open: phrase, label: "Phrases"}, {open: speak, label: "Speak, edit, 123"}, <undo>]
  a-g: [[A, B, C, D], [E, F, G, <undo>]]
  h-n: [[H, I, J, K], [L, M, N, <undo>]]
  o-u: [[O, P, Q, R], [S, T, U, <undo>]]
  v-z: [[V, W, X, Y], [Z, <space>, ".", <undo>]]
  suggestion:
    - [<suggestion>, <suggestion>, <suggestion>, <suggestion>]
    - [".", ",", "?", <undo>]
  phrase:
    - [<phrase>, <phrase>, <phrase>, <phrase>]
    - [<phrase>, {open: phrase-2, label: "More"}, <help>, <undo>]
  phrase-2:
    - [<phrase>, <phrase>, <phrase>, <phrase>]
    - [<phrase>, <phrase>, <phrase>, <undo>]
  speak:
    - [<speak>, <sleep>, <delete-word>, {open: delete, label: "Edit, speed"}]
    - [{open: 0-4}, {open: 5-9}, {open: marks}, <undo>]
  delete:
    - [<delete>, <clear>, <capital>, <copy>]
    - [{type: "\n"}, {open: speed, label: Speed}, <gap>, <undo>]
  0-4: [["0", "1", "2", "3"], ["4", <gap>, <gap>, <undo>]]
  5-9: [["5", "6", "7", "8"], ["9", <gap>, <gap>, <undo>]]
  marks: [["'", "!", "-", ":"], [";", "\"", {open: ä-ß}, <undo>]]
  ä-ß: [[Ä, Ö, Ü, ß], [<gap>, <gap>, <gap>, <undo>]]
  speed:
    - [{do: slower, stay: true}, {do: faster, stay: true}]
    - [{do: nothing, label: Done}, <undo>]
