/** The calls on Hadoop's file systems that Spark Connect lacks, such as renaming. */
package sparkwright.kernel.files;
