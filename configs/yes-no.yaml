summary: Yes, no and a call for help, for one who is too tired to spell
extends: everyday
layout: yes-no
