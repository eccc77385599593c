extends: everyday-8
ring: [0.56]
