pages:
  main:
    - [Q, W, E, R, T, Z, U, I, O, P]
    - [A, S, D, F, G, H, J, K, L]
    - [Y, X, C, V, B, N, M, <space>, .]
    - - {do: suggestion, width: 2.7}
      - {do: suggestion, width: 2.7}
      - {do: suggestion, width: 2.7}
      - {do: undo, width: 1.9}
