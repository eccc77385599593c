pages:
  main:
    - [<sleep>, {press: up, label: ↑}, {press: enter, label: Enter}]
    - [{press: left, label: ←}, {press: down, label: ↓}, {press: right, label: →}]
