# The boxes move from the top to the left and then to the bottom. Stawicki et al.
pages:
  main:
    - [{open: a-i}, {open: j-r}, {open: s-z}, <gap>]
    - [<gap>, <gap>, <gap>, {do: delete, code: 3}]
    - [<gap>]
  a-i:
    - [{open: abc}, <gap>, <gap>, <gap>]
    - [{open: def}, <gap>, <gap>, {do: back, code: 3}]
    - [{open: ghi}, <gap>, <gap>, <gap>]
  j-r:
    - [{open: jkl}, <gap>, <gap>, <gap>]
    - [{open: mno}, <gap>, <gap>, {do: back, code: 3}]
    - [{open: pqr}, <gap>, <gap>, <gap>]
  s-z:
    - [{open: stu}, <gap>, <gap>, <gap>]
    - [{open: vwx}, <gap>, <gap>, {do: back, code: 3}]
    - [{open: yz_}, <gap>, <gap>, <gap>]
  abc: [[<gap>], [<gap>, <gap>, <gap>, {do: back, code: 3}], [A, B, C, <gap>]]
  def: [[<gap>], [<gap>, <gap>, <gap>, {do: back, code: 3}], [D, E, F, <gap>]]
  ghi: [[<gap>], [<gap>, <gap>, <gap>, {do: back, code: 3}], [G, H, I, <gap>]]
  jkl: [[<gap>], [<gap>, <gap>, <gap>, {do: back, code: 3}], [J, K, L, <gap>]]
  mno: [[<gap>], [<gap>, <gap>, <gap>, {do: back, code: 3}], [M, N, O, <gap>]]
  pqr: [[<gap>], [<gap>, <gap>, <gap>, {do: back, code: 3}], [P, Q, R, <gap>]]
  stu: [[<gap>], [<gap>, <gap>, <gap>, {do: back, code: 3}], [S, T, U, <gap>]]
  vwx: [[<gap>], [<gap>, <gap>, <gap>, {do: back, code: 3}], [V, W, X, <gap>]]
  yz_: [[<gap>], [<gap>, <gap>, <gap>, {do: back, code: 3}], [Y, Z, <space>, <gap>]]
