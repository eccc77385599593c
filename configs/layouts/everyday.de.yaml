pages:
  main:
    - [&word {do: suggestion, width: 2.2}, *word, *word, *word, {do: sentence, width: 2.2, code: 42}]
    - [Q, W, E, R, T, Z, U, I, O, P, Ü]
    - [A, S, D, F, G, H, J, K, L, Ö, Ä]
    - [Y, X, C, V, B, N, M, ß, {type: " ", width: 2}, .]
    - - {do: undo, width: 1.833}
      - {do: delete-word, width: 1.833}
      - {open: more, label: <more-keys>, width: 1.833}
      - {open: phrases, label: <phrase>, width: 1.833}
      - {do: speak, width: 1.833}
      - {do: sleep, width: 1.833}
