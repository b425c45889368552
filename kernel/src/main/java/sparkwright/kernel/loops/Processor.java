package sparkwright.kernel.loops;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** What the processor under this JVM can do. */
public final class Processor {
  /**
   * Whether {@link Math#fma} is one instruction. Old processors and some virtual ones lack it, and
   * the JVM then works each call out in {@code BigDecimal}, hundreds of times more slowly.
   */
  public static final boolean FUSES = fuses();

  private Processor() {}

  private static boolean fuses() {
    try {
      var options = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return options != null && Boolean.parseBoolean(options.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException | SecurityException | LinkageError unknown) {
      return false;
    }
  }
}
