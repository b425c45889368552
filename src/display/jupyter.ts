/** The method that a notebook's kernel calls to show a value. */
export const JUPYTER_DISPLAY: unique symbol = Symbol.for("Jupyter.display");

/** The forms of a value, by media type. */
export type MediaBundle = Record<string, string>;
