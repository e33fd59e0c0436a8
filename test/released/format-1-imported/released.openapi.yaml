openapi: 3.0.3
info:
  title: Shelter
  version: "2"
  description: Animals that wait for a home.
  contact:
    email: shelter@example.com
servers:
  - url: https://shelter.example.com
security:
  - Key: []
paths:
  /animals:
    get:
      tags:
        - animals
      operationId: listAnimals
      description: Lists the animals.
      parameters:
        - $ref: "#/components/parameters/Limit"
      responses:
        "200":
          description: The animals.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/listAnimalsResponse"
              examples:
                default:
                  value:
                    - kind: Dog
                      name: Spring campaign
                      tricks: 1
        "401":
          $ref: "#/components/responses/Refused"
    post:
      tags:
        - animals
      operationId: addAnimal
      description: Takes an animal in.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Dog"
            examples:
              terrier:
                summary: A small dog
                value:
                  kind: Dog
                  name: Pip
                  tricks: 2
      responses:
        "201":
          description: It is in.
        "401":
          $ref: "#/components/responses/Refused"
  /visits:
    get:
      tags:
        - animals
      operationId: listVisits
      description: Lists the visits.
      parameters:
        - $ref: "#/components/parameters/Limit"
      responses:
        "200":
          description: The visits.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/listVisitsResponse"
              examples:
                v2VisitVisitorWithEmail:
                  summary: With v2_VisitVisitorWithEmail
                  description: With v2_VisitVisitorWithEmail, note as string.
                  value:
                    - visitor:
                        email: maya.chen@example.com
                      note: Please call before delivery.
                v2VisitVisitorWithPhone:
                  summary: With v2_VisitVisitorWithPhone
                  description: With v2_VisitVisitorWithPhone, note as null.
                  value:
                    - visitor:
                        phone: "+12025550142"
                      note: null
        "401":
          $ref: "#/components/responses/Refused"
components:
  schemas:
    listAnimalsResponse:
      type: array
      items:
        $ref: "#/components/schemas/Animal"
    RefusedBody:
      type: object
      required:
        - reason
      properties:
        reason:
          type: string
    listVisitsResponse:
      type: array
      items:
        $ref: "#/components/schemas/v2.Visit"
    Animal:
      type: object
      required:
        - kind
        - name
      properties:
        kind:
          type: string
        name:
          type: string
      discriminator:
        propertyName: kind
    Dog:
      allOf:
        - $ref: "#/components/schemas/Animal"
        - type: object
          properties:
            tricks:
              type: integer
    v2.Visit:
      properties:
        visitor:
          anyOf:
            - type: object
              properties:
                email:
                  type: string
            - type: object
              properties:
                phone:
                  type: string
        note:
          type: string
          nullable: true
  parameters:
    Limit:
      name: limit
      in: query
      schema:
        type: integer
        maximum: 100
  responses:
    Refused:
      description: The key is wrong.
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/RefusedBody"
  securitySchemes:
    Key:
      type: apiKey
      in: header
      name: X-Key
tags:
  - name: animals
    description: Those in our care.
