overlay: 1.1.0
info:
  title: The examples that no annotation holds
  version: 1.0.0
actions:
  # These examples take the place of generated ones.
  - target: $.paths['/animals'].post.requestBody.content['application/json'].examples
    remove: true
  - target: $.paths['/animals'].post.requestBody.content['application/json']
    update:
      examples:
        terrier:
          summary: A small dog
          value:
            kind: Dog
            name: Pip
            tricks: 2
