// An Ajv that compiles a schema on first use. Spectral compiles two for each of its functions as it loads,
// and a lint calls few of them.
import { Ajv } from "ajv";

export default class DeferredAjv extends Ajv {
  constructor(options) {
    super({ ...options, meta: false, validateSchema: false, code: { optimize: false } });
  }

  compile(schema, isMeta) {
    let compiled;
    const validate = (value) => {
      compiled ??= super.compile(schema, isMeta);
      const isValid = compiled(value);
      validate.errors = compiled.errors;
      return isValid;
    };
    return validate;
  }
}
