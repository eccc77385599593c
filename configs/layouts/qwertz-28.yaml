pages:
  main:
    - [Q, W, E, R, T, Z, U, I, O, P]
    - [A, S, D, F, G, H, J, K, L]
    - [Y, X, C, V, B, N, M]
    - [{type: " ", width: 5}, {do: delete, width: 2}]
