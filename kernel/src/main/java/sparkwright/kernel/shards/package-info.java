/**
 * A graph too large for the client. Its nodes are split into shards of rows that lie close
 * together. They work in supersteps, as in Pregel: every shard reads its messages and sends new
 * ones, and a shuffle delivers them. A shard keeps its own state by sending it to itself.
 */
package sparkwright.kernel.shards;
