// Everything exported here is part of `F`.

/**
 * Spark's built-in functions, under PySpark's names.
 * @module
 */

export * from "./aggregates.js";
export * from "./arithmetic.js";
export * from "./arrays.js";
export * from "./bits.js";
export * from "./columns.js";
export * from "./conditionals.js";
export * from "./context.js";
export * from "./dates.js";
export * from "./encodings.js";
export * from "./formats.js";
export * from "./generators.js";
export * from "./hashes.js";
export * from "./intervals.js";
export * from "./kll-sketches.js";
export * from "./lambdas.js";
export * from "./maps.js";
export * from "./math.js";
export * from "./random.js";
export * from "./search.js";
export * from "./sketches.js";
export * from "./spatial.js";
export * from "./statistics.js";
export * from "./strings.js";
export * from "./structs.js";
export * from "./times.js";
export * from "./timestamps.js";
export * from "./tuple-sketches.js";
export * from "./variants.js";
export * from "./vectors.js";
export * from "./windows.js";
export * as partitioning from "./partitioning.js";
