pages:
  main:
    - [&word {do: suggestion, width: 2.5}, *word, *word, *word]
    - [Q, W, E, R, T, Y, U, I, O, P]
    - [A, S, D, F, G, H, J, K, L, .]
    - [Z, X, C, V, B, N, M, {type: " ", width: 3}]
    - - {do: undo, width: 1.666}
      - {do: delete-word, width: 1.666}
      - {open: more, label: "123 , ?", width: 1.666}
      - {open: phrases, label: Phrases, width: 1.666}
      - {do: speak, width: 1.666}
      - {do: sleep, width: 1.666}
  more:
    - ["?", "!", ",", "'", "-", ":", ";", "\"", "(", ")"]
    - - {type: "1", stay: true}
      - {type: "2", stay: true}
      - {type: "3", stay: true}
      - {type: "4", stay: true}
      - {type: "5", stay: true}
      - {type: "6", stay: true}
      - {type: "7", stay: true}
      - {type: "8", stay: true}
      - {type: "9", stay: true}
      - {type: "0", stay: true}
    - [{open: umlauts, label: "Ä Ö Ü ß", width: 2}, "@", "/", "$", "%", "+", "&", "=", .]
    - [{type: " ", width: 3}, {type: "\n", width: 2}, {do: capital, width: 2}, {do: delete, width: 3}]
    - - {do: undo, width: 2}
      - {do: back, width: 2}
      - {do: copy, width: 2}
      - {do: clear, width: 2}
      - {open: speed, label: Speed, width: 2}
  phrases:
    - [<phrase>, <phrase>, <phrase>, <phrase>]
    - [<phrase>, <phrase>, <phrase>, <phrase>]
    - [<phrase>, <phrase>, <phrase>, <phrase>]
    - [<phrase>, <phrase>, <phrase>, <phrase>]
    - [<undo>, <phrase>, <phrase>, <help>]
  umlauts: [[Ä, Ö, Ü], [ß, <gap>, <undo>]]
  speed:
    - [{do: slower, stay: true}, {do: faster, stay: true}]
    - [{do: nothing, label: Done}, <undo>]
