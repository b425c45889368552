import { InputError } from "../../common/input-error.js";

// The server parses 1024 levels of protobuf and then fails with no explanation. An operation or an
// expression takes two levels, and the request around them and a literal's type take the rest.
const MAX_DEPTH = 506;

/** The depth of a node's children. */
export function deeper(depth: number): number {
  if (depth < MAX_DEPTH) return depth + 1;
  throw new InputError(
    `The plan nests more than ${MAX_DEPTH} operations, which Spark cannot read. In a loop, cut ` +
      "the chain with localCheckpoint() or add the columns in one withColumns(); combine long " +
      "lists of frames or conditions in halves.",
  );
}
