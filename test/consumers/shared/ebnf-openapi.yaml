dictionary: api.ebnf
language: 2
