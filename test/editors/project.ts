/** Two files with one error, and a ruleset whose script gives the finding `marked`. */
export const PROJECT = {
  "ebnf-openapi.yaml": "dictionary: [api.ebnf, people.ebnf]\noverlays: [extras.yaml]\n",
  "api.ebnf": "(* Endpoint: POST /letters *)\nletter = to: recipient + pages: integr ;\n",
  "people.ebnf": "(* Who gets the letter. *)\nrecipient = name: string ;\n",
  "extras.yaml":
    "overlay: 1.0.0\ninfo: { title: Extras, version: '1' }\nactions:\n  - target: $.info\n    update: { x-team: post }\n",
  ".spectral.yaml": "functions: [mark]\nrules:\n  marked: { given: $, then: { function: mark } }\n",
  "functions/mark.js": 'export default () => [{ message: "The script ran." }];\n',
};
