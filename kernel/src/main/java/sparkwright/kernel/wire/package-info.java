/** The bytes that pass between the client and the kernel. */
package sparkwright.kernel.wire;
