/** What is added to a session's optimiser and planner, so that rows reach the kernel sooner. */
package sparkwright.kernel.plans;
