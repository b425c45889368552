/** K-means on sparse rows, in time and memory that go by their non-zeros. */
package sparkwright.kernel.sparse;
