package sparkwright.kernel.files;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HadoopFilesTest {
  @TempDir Path folder;
  private final HadoopFiles files = new HadoopFiles(new Configuration());

  private String at(String name) {
    return folder.resolve(name).toString();
  }

  private List<String> names(int depth, int limit) throws IOException {
    var entries = files.list(at(""), depth, limit);
    return entries.stream().map(HadoopFiles.Entry::name).sorted().toList();
  }

  @Test
  void listsHiddenFilesAndChecksumsToADepthOrALimit() throws IOException {
    files.write(at("_a/.b.crc"), "");
    files.write(at(".env"), "");
    assertEquals(List.of(".env", "_a", "_a/.b.crc"), names(2, 10));
    assertEquals(List.of(".env", "_a"), names(1, 10));
    assertEquals(List.of(".env", "_a"), names(2, 1));
    assertEquals(List.of(), files.list(at("none"), 1, 1));
  }

  @Test
  void digestsOnlyTheFirstBytes() throws Exception {
    files.write(at("a"), "abcdef");
    String ofAbc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    assertEquals(ofAbc, files.digest(at("a"), 3));
  }

  @Test
  void movesStopAtANameThatIsTaken() throws IOException {
    for (String name : List.of("a/1", "b/2", "c/3", "d/4")) {
      files.write(at(name), "");
    }
    var pairs = List.of(at("a"), at("e"), at("b"), at("c"), at("d"), at("f"));
    assertThrows(CompletionException.class, () -> Moves.run(files, pairs, at("lock"), 60_000));
    assertEquals(List.of("b", "b/2", "c", "c/3", "d", "d/4", "e", "e/1"), names(2, 10));
  }

  @Test
  void movesFinishOnAThreadThatWasInterrupted() throws IOException {
    files.write(at("a"), "");
    Thread.currentThread().interrupt();
    Moves.run(files, List.of(at("a"), at("b"), at("b"), at("c")), at("lock"), 60_000);
    Thread.interrupted();
    assertEquals(List.of("c"), names(1, 10));
  }

  @Test
  void removesAFullFolderOnlyWhenAsked() throws IOException {
    files.write(at("a/1"), "");
    assertThrows(IOException.class, () -> files.remove(at("a"), false));
    files.remove(at("a"), true);
    assertFalse(Files.exists(folder.resolve("a")));
  }

  @Test
  void copiesAMode() throws IOException {
    files.write(at("a"), "");
    files.write(at("b"), "");
    var secret = PosixFilePermissions.fromString("rw-------");
    Files.setPosixFilePermissions(folder.resolve("a"), secret);
    files.copyAccess(at("a"), List.of(at("b")));
    assertEquals(secret, Files.getPosixFilePermissions(folder.resolve("b")));
  }
}
