/** The entry points that Spark calls, and their requests. */
package sparkwright.kernel.udf;
