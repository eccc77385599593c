pages:
  v-z: [[V, W, X, Y], [Z, <space>, {open: ä-ß}, <undo>]]
  ä-ß: [[Ä, Ö, Ü, ß], [<gap>, <gap>, <gap>, <undo>]]
