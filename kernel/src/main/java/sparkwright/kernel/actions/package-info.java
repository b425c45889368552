/** Names and metrics of a session's actions, which Spark Connect has no messages for. */
package sparkwright.kernel.actions;
