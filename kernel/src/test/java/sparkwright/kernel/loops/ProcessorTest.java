package sparkwright.kernel.loops;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ProcessorTest {
  public static void main(String[] arguments) {
    System.out.print(Processor.FUSES);
  }

  @Test
  void seesThatAJvmHasNoFusedMultiplyAdd() throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath = System.getProperty("java.class.path");
    Process child =
        new ProcessBuilder(java, "-XX:-UseFMA", "-cp", classPath, getClass().getName()).start();
    assertEquals("false", new String(child.getInputStream().readAllBytes()));
  }
}
