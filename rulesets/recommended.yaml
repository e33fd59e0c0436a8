# ebnf-openapi:recommended, as a file that Spectral's own CLI loads.
extends:
  - spectral:oas
  - ./rules.js
