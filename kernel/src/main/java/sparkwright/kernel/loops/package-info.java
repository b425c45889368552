/** The innermost distance loops, plain and vectorised, and the tiles that they work on. */
package sparkwright.kernel.loops;
