components:
  schemas:
    guest:
      properties:
        name: { maxLength: 40 }
    roomId: { maximum: 999 }
