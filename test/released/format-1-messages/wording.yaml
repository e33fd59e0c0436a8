overlay: 1.1.0
info: { title: Wording, version: 1.0.0 }
actions:
  - target: $.paths['/kilns'].get.parameters[?@.name == 'limit']
    update: { description: At most 50. }
  - target: $.components.schemas.pageOfKiln.properties.items
    update: { maxItems: 50 }
  - target: $.components.schemas.addKiln
    update: { description: What a new kiln needs. }
