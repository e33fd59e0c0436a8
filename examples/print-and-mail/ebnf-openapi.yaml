dictionary: api.ebnf
language: 2
overlays: [builtin:auth.tokens]
info:
  title: Print and Mail API
  version: 1.0.0
  description: Upload a document, say who gets it, and we print and mail it.
  contact: { name: API support, email: support@example.com }
servers:
  - url: https://api.example.com/v1
tags:
  - { name: documents, description: Files to print. }
  - { name: recipients, description: Addresses to mail to. }
  - { name: jobs, description: Orders to print and mail. }
tokens:
  supportEmail: support@example.com
