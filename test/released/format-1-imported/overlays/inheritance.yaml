overlay: 1.1.0
info:
  title: The schemas that extend another with allOf
  version: 1.0.0
actions:
  # Dog inherits more than a spread copies. Its own fields move from the rule into an allOf.
  - target: $.components.schemas.Dog.properties['kind', 'name']
    remove: true
  - target: $.components.schemas.Dog.required[?@ == 'kind' || @ == 'name']
    remove: true
  - target: $.components.schemas.Dog
    update:
      allOf:
        - $ref: "#/components/schemas/Animal"
        - type: object
          properties: {}
  - target: $.components.schemas.Dog.allOf[1].properties
    copy: $.components.schemas.Dog.properties
  - target: $.components.schemas.Dog['properties', 'type', ?length(@) == 0]
    remove: true
