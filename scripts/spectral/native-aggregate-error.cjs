// Stands in for the `AggregateError` polyfill, which would bring some hundred modules with it.
module.exports = AggregateError;
