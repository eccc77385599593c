pages:
  main:
    - [&word {do: suggestion, width: 2.75}, *word, *word, *word]
    - [Q, W, E, R, T, Z, U, I, O, P, Ü]
    - [A, S, D, F, G, H, J, K, L, Ö, Ä]
    - [Y, X, C, V, B, N, M, ß, {type: " ", width: 2}, .]
    - - {do: undo, width: 1.833}
      - {do: delete-word, width: 1.833}
      - {open: more, label: "123 , ?", width: 1.833}
      - {open: phrases, label: Sätze, width: 1.833}
      - {do: speak, width: 1.833}
      - {do: sleep, width: 1.833}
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
    - [É, "*", "@", "/", "€", "%", "+", "&", "=", .]
    - [{type: " ", width: 3}, {type: "\n", width: 2}, {do: capital, width: 2}, {do: delete, width: 3}]
    - - {do: undo, width: 2}
      - {do: back, width: 2}
      - {do: copy, width: 2}
      - {do: clear, width: 2}
      - {open: speed, label: Tempo, width: 2}
  phrases:
    - [<phrase>, <phrase>, <phrase>, <phrase>]
    - [<phrase>, <phrase>, <phrase>, <phrase>]
    - [<phrase>, <phrase>, <phrase>, <phrase>]
    - [<phrase>, <phrase>, <phrase>, <phrase>]
    - [<undo>, <phrase>, <phrase>, <help>]
  speed:
    - [{do: slower, stay: true}, {do: faster, stay: true}]
    - [{do: nothing, label: Fertig}, <undo>]
