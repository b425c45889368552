package sparkwright.kernel.loops;

import java.util.function.LongSupplier;

/**
 * Chooses between the plain and the vector form of one loop, by timing each now and then.
 *
 * <p>Vector code is up to a hundred times slower than plain code until the JIT's top tier has
 * compiled it. Each session loads the kernel anew, and on a busy JVM that wait can last minutes.
 * Both forms give the same bits, so the choice never changes a result. One thread uses a race.
 */
final class Race<Form> {
  /** A losing vector form gets a good share of the time, since only use gets it compiled. */
  private static final int PLAIN_TIME_PER_TRIAL = 3;

  private static final int VECTOR_TIME_PER_TRIAL = 100;

  /** Bounds the harm of a trial that a pause of the JVM has spoilt. */
  private static final int MOST_CALLS_BETWEEN_TRIALS = 2048;

  private final Form plain;
  private final Form vector;
  private final LongSupplier clock;
  private Form winner;
  private int call;
  private long lastCall = 1;
  private long started;
  private long plainTime;

  Race(Form plain, Form vector, LongSupplier clock) {
    this.plain = plain;
    this.vector = vector;
    this.clock = clock;
  }

  /** The form to call now. {@link #stop} must follow that call. */
  Form start() {
    if (call > 1) {
      return winner;
    }
    started = clock.getAsLong();
    return call == 0 ? plain : vector;
  }

  void stop() {
    if (call == 0) {
      plainTime = elapsed();
    } else if (call == 1) {
      judge(elapsed());
    }
    call = call < lastCall ? call + 1 : 0;
  }

  private long elapsed() {
    return Math.max(1, clock.getAsLong() - started);
  }

  private void judge(long vectorTime) {
    // Compiled vector code is never much slower, so a close race is noise.
    boolean vectorWins = vectorTime < 3 * plainTime;
    winner = vectorWins ? vector : plain;
    long calls =
        vectorWins
            ? VECTOR_TIME_PER_TRIAL * plainTime / vectorTime
            : PLAIN_TIME_PER_TRIAL * vectorTime / plainTime;
    lastCall = 1 + Math.min(calls, MOST_CALLS_BETWEEN_TRIALS);
  }
}
