package sparkwright.kernel.blocks;

/** Seeded hashes, from the SplitMix64 finaliser. */
public final class Hashing {
  private static final long GOLDEN = 0x9E3779B97F4A7C15L;

  private Hashing() {}

  public static long of(long seed, double[] values, int start, int length) {
    long hash = seed;
    for (int index = start; index < start + length; index++) {
      // Whole numbers differ in their high bits alone, so the rotation brings those down.
      hash = (Long.rotateLeft(hash, 29) ^ Double.doubleToRawLongBits(values[index])) * GOLDEN;
    }
    return mix(hash);
  }

  /** A number from 0 up to 1 that depends on all three arguments. */
  public static double uniform(long seed, int block, int row) {
    long position = (long) block << Integer.SIZE | row;
    return (mix(mix(seed) + GOLDEN * position) >>> 11) * 0x1p-53;
  }

  private static long mix(long value) {
    long mixed = (value ^ value >>> 30) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ mixed >>> 27) * 0x94D049BB133111EBL;
    return mixed ^ mixed >>> 31;
  }
}
