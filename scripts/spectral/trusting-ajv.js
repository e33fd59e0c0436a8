// Spectral's schema for rulesets is fixed, so it need not be checked against a meta-schema on each run.
import { Ajv2020 } from "ajv/dist/2020.js";

export default class TrustingAjv extends Ajv2020 {
  constructor(options) {
    super({ ...options, meta: false, validateSchema: false, code: { optimize: false } });
  }
}

export { _ } from "ajv/dist/2020.js";
