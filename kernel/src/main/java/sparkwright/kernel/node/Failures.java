package sparkwright.kernel.node;

/** Failures that are worded for the user. */
final class Failures {
  private Failures() {}

  /**
   * The client finds the text, among Spark's own, by its tags. The class is the JDK's, because the
   * driver reads a task's failure without the session's jars.
   */
  static RuntimeException of(String message) {
    return new RuntimeException("[NODE_FUNCTION_FAILED] " + message + " [END_OF_FAILURE]");
  }
}
