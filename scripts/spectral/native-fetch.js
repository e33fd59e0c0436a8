// node-fetch loads Node's HTTP, TLS and zlib modules on every run. Only a user's own script can call this.
export default (...request) => globalThis.fetch(...request);
