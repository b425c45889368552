/** K-means with thousands of centres: the search for a row's nearest, seeding, and the sums. */
package sparkwright.kernel.large;
