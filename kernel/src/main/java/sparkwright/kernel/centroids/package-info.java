/** What one pass does with centres: samples, assignments, canopies and chunk fits. */
package sparkwright.kernel.centroids;
