# A row, then a box in it. Gembler 2020, dissertation 4.5.
pages:
  main:
    - [[A, B, C, D, E], {do: suggestion, group: words, width: 2.4}]
    - [[F, G, H, I, J], {do: suggestion, group: words, width: 2.4}]
    - [[K, L, M, N, O], {do: suggestion, group: words, width: 2.4}]
    - [[P, Q, R, S, T], {do: suggestion, group: words, width: 2.4}]
    - [[U, V, W, X, Y], {do: suggestion, group: words, width: 2.4}]
    - - [Z, <space>, {open: words, label: Words}, <delete>, <delete-word>]
      - {do: back, width: 2.4}
