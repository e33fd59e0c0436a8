overlay: 1.1.0
info:
  title: The names that the spec gives to its components
  version: 1.0.0
actions:
  # The dictionary writes these parameters out at each use. Each becomes a component again, copied from one use. When that use goes or moves, point `copy` at another. When the last goes, delete the lines with its name.
  - target: $.components
    update:
      parameters:
        Limit: {}
  - target: $.components.parameters.Limit
    copy: $.paths['/animals'].get.parameters[?@.name == 'limit' && @.in == 'query']
  - target: $.paths.*.*.parameters[?@ == $.components.parameters.Limit]
    update:
      $ref: "#/components/parameters/Limit"
  - target: $.paths.*.*.parameters[?@['$ref']][?!match(@, '#/components/parameters/[^ ]+')]
    remove: true

  # The dictionary writes these responses out at each use. Each becomes a component again, copied from one use. When that use goes or moves, point `copy` at another. When the last goes, delete the lines with its name.
  - target: $.components
    update:
      responses:
        Refused: {}
  - target: $.components.responses.Refused
    copy: $.paths['/animals'].get.responses['401']
  - target: $.paths.*.*.responses[?@ == $.components.responses.Refused]
    update:
      $ref: "#/components/responses/Refused"
  - target: $.paths.*.*.responses[?@['$ref']][?!match(@, '#/components/responses/[^ ]+')]
    remove: true
  - target: $.components.responses.*.content.*.examples
    remove: true

  # No rule can have the names of these schemas.
  - target: $.components.schemas
    update:
      v2.Visit: {}
  - target: $.components.schemas['v2.Visit']
    copy: $.components.schemas.v2_Visit
  - target: $.components.schemas.v2_Visit
    remove: true
  - target: $..[?@['$ref'] == '#/components/schemas/v2_Visit']
    update:
      $ref: "#/components/schemas/v2.Visit"
