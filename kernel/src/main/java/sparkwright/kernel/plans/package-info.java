/** Steps that are added to Spark's physical plans, so that a function can take rows in batches. */
package sparkwright.kernel.plans;
