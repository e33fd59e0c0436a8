// Stands in for node-fetch, which loads HTTP, TLS and zlib on every run. Only a user's script can call it.
export default (...request) => globalThis.fetch(...request);
