/** Plain lines of delimited text, read from their bytes. Spark's own parser takes all others. */
package sparkwright.kernel.text;
