// An Ajv that skips the meta-schema check, which Spectral's fixed schema for rulesets does not need.
import { Ajv2020 } from "ajv/dist/2020.js";

export default class TrustingAjv extends Ajv2020 {
  constructor(options) {
    super({ ...options, meta: false, validateSchema: false, code: { optimize: false } });
  }
}

export { _ } from "ajv/dist/2020.js";
