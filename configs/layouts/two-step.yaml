# Eight keys, two selections a letter. Gembler 2020, dissertation 5.1.
pages:
  main:
    - [{open: a-g}, {open: h-n}, {open: o-u}, {open: v-z}]
    - [<suggestion>, <suggestion>, <suggestion>, <undo>]
  a-g: [[A, B, C, D], [E, F, G, <undo>]]
  h-n: [[H, I, J, K], [L, M, N, <undo>]]
  o-u: [[O, P, Q, R], [S, T, U, <undo>]]
  v-z: [[V, W, X, Y], [Z, <space>, ., <undo>]]
