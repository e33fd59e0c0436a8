// We follow references ourselves, so only a user's script that makes its own `Spectral` calls this.
exports.createHttpAndFileResolver = (options) =>
  require("@stoplight/spectral-ref-resolver").createHttpAndFileResolver(options);
