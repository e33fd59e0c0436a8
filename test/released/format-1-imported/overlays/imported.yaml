overlay: 1.1.0
info:
  title: What the dictionary does not say
  version: 1.0.0
actions:
  # The choice does not state this discriminator. Add a new branch to its mapping too.
  - target: $.components.schemas.Animal
    update:
      discriminator:
        propertyName: kind

  # No rule or spread combines schemas in exactly this way. A rule has no `not` but the one that keeps the overlapping branches of a choice apart. A rule always states the type that its other keywords imply, and this schema does not. The dictionary has no exact form for properties here.
  - target: $.components.schemas['v2.Visit'].properties.visitor.anyOf[0].allOf
    remove: true
  - target: $.components.schemas['v2.Visit'].properties.visitor.anyOf[0]
    update:
      type: object
      properties:
        email:
          type: string
  - target: $.components.schemas['v2.Visit'].properties.visitor.anyOf[1].allOf
    remove: true
  - target: $.components.schemas['v2.Visit'].properties.visitor.anyOf[1]
    update:
      type: object
      properties:
        phone:
          type: string

  # A rule always states the type that its other keywords imply, and this schema does not.
  - target: $.components.schemas['v2.Visit'].type
    remove: true

  # No rule or endpoint holds the spec's securitySchemes.
  - target: $.components
    update:
      securitySchemes:
        Key:
          type: apiKey
          in: header
          name: X-Key

  # No rule or endpoint holds the spec's tags.
  - target: $.tags
    remove: true
  - target: $
    update:
      tags:
        - name: animals
          description: Those in our care.
