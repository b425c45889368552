/**
 * A graph too large for the client. Its nodes are split into shards of rows that lie close
 * together. In each step, every shard reads its letters and writes new ones, and a shuffle delivers
 * them. A shard keeps its own state by writing to itself.
 */
package sparkwright.kernel.shards;
