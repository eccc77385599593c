summary: Page up and page down that float above a document (after Waytowich 8)
extends: overlay-arrows
layout:
  pages:
    main: [[{press: page_up, label: Page up}, {press: page_down, label: Page down}, <sleep>]]
display: {width: 400}
keyboard: {sleep_after: null}
