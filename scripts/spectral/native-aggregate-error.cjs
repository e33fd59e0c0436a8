// The polyfill brings some hundred modules with it.
module.exports = AggregateError;
