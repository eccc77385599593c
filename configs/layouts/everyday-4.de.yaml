pages:
  x-z: [[X, Y], [{open: z-ß}, <undo>]]
  z-ß: [[Z, {open: ä-ö}], [{open: ü-ß}, <undo>]]
  ä-ö: [[Ä, Ö], [<gap>, <undo>]]
  ü-ß: [[Ü, ß], [<gap>, <undo>]]
