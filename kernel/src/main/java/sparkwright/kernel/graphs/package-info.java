/** Nearest neighbours and landmarks, for spectral clustering. */
package sparkwright.kernel.graphs;
