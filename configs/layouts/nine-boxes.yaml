# A row, then a box in it, then a letter. Gembler 2020, dissertation 4.5.
colours: ["#3dcc78", "#e05555", "#4f8dff", "#f2d03b"]
pages:
  main:
    - [{do: suggestion, group: corrections}, [{open: abc}, {open: def}, {open: ghi}]]
    - - {open: corrections, label: "Words\nDelete", back: true, code: 3}
      - [{open: jkl}, {open: mno}, {open: pqr}]
    - [{do: suggestion, group: corrections}, [{open: stu}, {open: vwx}, {open: yz_}]]
    - [{do: delete, group: corrections}, <gap>, <gap>, <gap>]
  abc: [[<gap>], [{do: back, code: 3}, A, B, C], [<gap>]]
  def: [[<gap>], [{do: back, code: 3}, D, E, F], [<gap>]]
  ghi: [[<gap>], [{do: back, code: 3}, G, H, I], [<gap>]]
  jkl: [[<gap>], [{do: back, code: 3}, J, K, L], [<gap>]]
  mno: [[<gap>], [{do: back, code: 3}, M, N, O], [<gap>]]
  pqr: [[<gap>], [{do: back, code: 3}, P, Q, R], [<gap>]]
  stu: [[<gap>], [{do: back, code: 3}, S, T, U], [<gap>]]
  vwx: [[<gap>], [{do: back, code: 3}, V, W, X], [<gap>]]
  yz_: [[<gap>], [{do: back, code: 3}, Y, Z, <space>], [<gap>]]
