/** Rows packed into blocks, and how they are scaled as a pass loads them. */
package sparkwright.kernel.blocks;
