# A fragment overlay: it is merged into the compiled spec, and adds what a dictionary has no words for.
tags:
  - name: documents
    description: Files to print.
  - name: recipients
    description: Addresses to mail to.
  - name: jobs
    description: Orders to print and mail.
