/** Runs the user's JavaScript in Node on the executors, and hands a stream's batches to a client. */
package sparkwright.kernel.node;
