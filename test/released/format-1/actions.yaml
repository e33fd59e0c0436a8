overlay: 1.1.0
info: { title: Audience, version: "1" }
actions:
  - target: $.paths['/bookings'].post
    update: { x-audience: public }
