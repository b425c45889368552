/**
 * What was recorded of a release and no longer holds. Each entry has an upgrade step in
 * CHANGELOG.md. A saved model is never exempt.
 */
export const BREAKS = {
  /** Facts of flags.json. */
  flags: [
    // Now --graph exact.
    "sparkwright cluster --exact boolean",
  ],
  /** Fields of json-fields.json. */
  fields: [
    // Now .parameters.graph.
    ".parameters.exact boolean",
  ],
};
