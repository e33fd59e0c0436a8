// Loads Spectral's `$ref` resolver on demand. Only a user's script that makes its own `Spectral` needs it.
exports.createHttpAndFileResolver = (options) =>
  require("@stoplight/spectral-ref-resolver").createHttpAndFileResolver(options);
