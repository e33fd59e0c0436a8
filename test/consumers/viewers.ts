// How to start each viewer with everything unfolded, and where it puts things on the page.

export interface Viewer {
  readonly name: string;
  /** HTML that draws the global `spec` into the element `app`. */
  readonly start: string;
  /** CSS selectors. */
  readonly section: (operation: { id: string; method: string; route: string }) => string;
  readonly field: string;
  /** What unfolds more fields when it is clicked. */
  readonly fold?: string;
  /** What shows another branch when it is clicked or, if it is an `option`, chosen. */
  readonly tab?: string;
  /** The entries of the menu that a tab opens. */
  readonly menuEntry?: string;
  /** What folds the operations that have been read, which would slow down each later click. */
  readonly close?: string;
  readonly showsWebhooksOf30: boolean;
  /** The version in which it leaves `writeOnly` fields out of requests too. */
  readonly hidesWriteOnlyIn?: string;
}

const script = (file: string, call: string) => `<script src="/${file}"></script><script>${call}</script>`;

export const VIEWERS: Viewer[] = [
  {
    name: "Redoc",
    start: script(
      "redoc/bundles/redoc.standalone.js",
      `Redoc.init(spec, { disableSearch: true, schemasExpansionLevel: "all", expandResponses: "all" }, app)`,
    ),
    section: ({ id }) => `[id="operation/${id}"]`,
    field: "td[kind=field] .property-name",
    tab: ":scope > :first-child :is(span + div > button, td select option)",
    showsWebhooksOf30: true,
  },
  {
    name: "Swagger UI",
    start:
      '<link rel="stylesheet" href="/swagger-ui-dist/swagger-ui.css">' +
      script(
        "swagger-ui-dist/swagger-ui-bundle.js",
        `SwaggerUIBundle({ spec, domNode: app, validatorUrl: null, docExpansion: "list", defaultModelRendering: "model",
          defaultModelExpandDepth: 2, defaultModelsExpandDepth: -1 })`,
      ),
    section: ({ id }) => `.opblock[id$="-${id}"]`,
    field: [
      ".property-row > td:first-child",
      ".json-schema-2020-12-property > article > .json-schema-2020-12-head .json-schema-2020-12__title",
      ".opblock-section-request-body .parameter__name",
    ].join(),
    fold: [
      ".opblock-summary-control[aria-expanded=false]",
      ".model-box-control[aria-expanded=false]",
      ".json-schema-2020-12-accordion:has(.json-schema-2020-12-accordion__icon--collapsed)",
    ].join(),
    close: ".opblock-summary-control[aria-expanded=true]",
    showsWebhooksOf30: false,
    hidesWriteOnlyIn: "3.1",
  },
  {
    name: "Scalar",
    start: script(
      "@scalar/api-reference/dist/browser/standalone.js",
      `Scalar.createApiReference(app, { content: spec, telemetry: false, withDefaultFonts: false, agent: { disabled: true },
        hideModels: true, defaultOpenAllTags: true, expandAllResponses: true, expandAllSchemaProperties: true })`,
    ),
    section: ({ method, route }) => `[id$="/${method.toUpperCase()}/${route.replace(/^\//, "")}"]`,
    field: ".property-name",
    fold: ".property-toggle[aria-expanded=false], .schema-card-title[aria-expanded=false]",
    tab: ".composition-selector",
    menuEntry: "[role=option]",
    showsWebhooksOf30: true,
  },
];
