# A fragment overlay: it is merged into the compiled spec, and adds what a dictionary has no words for.
tags:
  - name: documents
    description: Files to print.
  - name: recipients
    description: Addresses to mail to.
  - name: jobs
    description: Orders to print and mail.

webhooks:
  job.mailed:
    post:
      parameters:
        - name: X-Signature
          in: header
          required: true
          description: The HMAC-SHA256 of the body under your signing secret, in hexadecimal.
          schema: { type: string }
