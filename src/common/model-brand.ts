/** Marks a model for the layers that may not import its class. */
export const IS_MODEL = Symbol.for("sparkwright.model");
