pages:
  main:
    - [{send: forward, label: ↑}]
    - [<gap>]
    - [{send: left, label: ←}, {do: gap, width: 4}, {send: right, label: →}]
    - [<gap>]
    - [{send: back, label: ↓}]
