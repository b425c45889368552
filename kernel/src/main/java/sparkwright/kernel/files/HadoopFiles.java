package sparkwright.kernel.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.AclUtil;
import org.apache.hadoop.io.IOUtils;

/** Plain file operations on any path that a Hadoop configuration reaches. No path is a glob. */
public final class HadoopFiles {
  /** A file or folder, named by its path below the one that was listed. */
  public record Entry(String name, boolean isFolder, long size, long modifiedMs) {}

  private final Configuration configuration;

  public HadoopFiles(Configuration configuration) {
    this.configuration = configuration;
  }

  /** The absolute path with its scheme. On the server's own disk, links are followed. */
  public String resolve(String location) throws IOException {
    Path path = new Path(location);
    FileSystem system = systemOf(path);
    if (system instanceof RawLocalFileSystem local) {
      path = new Path("file", null, local.pathToFile(path).getCanonicalPath());
    }
    return system.makeQualified(path).toString();
  }

  /**
   * What lies below a path, level by level, hidden names too. A file lists itself, with an empty
   * name. It stops after the folder that takes it to {@code limit} entries.
   */
  public List<Entry> list(String location, int depth, int limit) throws IOException {
    record Folder(Path path, String prefix, int depth) {}
    Path root = new Path(location);
    FileSystem system = systemOf(root);
    List<Entry> entries = new ArrayList<>();
    Deque<Folder> folders = new ArrayDeque<>();
    try {
      FileStatus status = system.getFileStatus(root);
      if (!status.isDirectory()) {
        return List.of(entry("", status));
      }
      folders.add(new Folder(root, "", depth));
    } catch (FileNotFoundException absent) {
      return entries;
    }
    while (!folders.isEmpty() && entries.size() < limit) {
      Folder folder = folders.remove();
      for (FileStatus child : childrenOf(system, folder.path())) {
        String name = folder.prefix() + child.getPath().getName();
        entries.add(entry(name, child));
        if (child.isDirectory() && folder.depth() > 1) {
          folders.add(new Folder(child.getPath(), name + "/", folder.depth() - 1));
        }
      }
    }
    return entries;
  }

  public boolean exists(String location) throws IOException {
    Path path = new Path(location);
    return systemOf(path).exists(path);
  }

  public byte[] read(String location, int mostBytes) throws IOException {
    Path path = new Path(location);
    try (InputStream input = systemOf(path).open(path)) {
      return input.readNBytes(mostBytes);
    }
  }

  /** The SHA-256 of a file's first bytes, in hexadecimal. */
  public String digest(String location, long bytes) throws IOException, NoSuchAlgorithmException {
    Path path = new Path(location);
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    try (InputStream input = systemOf(path).open(path)) {
      var output = new DigestOutputStream(OutputStream.nullOutputStream(), digest);
      IOUtils.copyBytes(input, output, bytes, false);
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  /** Creates or replaces a file, and the folders above it. */
  public void write(String location, String text) throws IOException {
    Path path = new Path(location);
    try (OutputStream output = systemOf(path).create(path, true)) {
      output.write(text.getBytes(UTF_8));
    }
  }

  /** Renames a file or folder. It fails if the new name is taken, and never moves into a folder. */
  public void move(String from, String to) throws IOException {
    Path source = new Path(from);
    Path target = new Path(to);
    FileSystem system = systemOf(source);
    if (system instanceof RawLocalFileSystem local) {
      // Hadoop's own rename falls back on copying, which a reader could see half done.
      File moved = local.pathToFile(source);
      Files.move(moved.toPath(), local.pathToFile(target).toPath());
    } else {
      FileUtil.rename(system, source, target, Options.Rename.NONE);
    }
  }

  /** Deletes a file or folder. Unless {@code withContents}, a folder that has any is an error. */
  public void remove(String location, boolean withContents) throws IOException {
    Path path = new Path(location);
    systemOf(path).delete(path, withContents);
  }

  /** Gives paths that were all made alike the mode, group and access list of another. */
  public void copyAccess(String from, List<String> to) throws IOException {
    Path source = new Path(from);
    FileSystem system = systemOf(source);
    FileStatus wanted = system.getFileStatus(source);
    FileStatus found = system.getFileStatus(new Path(to.get(0)));
    for (String location : to) {
      Path path = new Path(location);
      if (!wanted.getGroup().equals(found.getGroup())) {
        system.setOwner(path, null, wanted.getGroup());
      }
      if (wanted.hasAcl()) {
        var extended = system.getAclStatus(source).getEntries();
        system.setAcl(path, AclUtil.getAclFromPermAndEntries(wanted.getPermission(), extended));
      } else if (!wanted.getPermission().equals(found.getPermission())) {
        system.setPermission(path, wanted.getPermission());
      }
    }
  }

  /** Hadoop's usual view of a local disk hides the checksum files, which are files all the same. */
  private FileSystem systemOf(Path path) throws IOException {
    FileSystem system = path.getFileSystem(configuration);
    return system instanceof LocalFileSystem local ? local.getRaw() : system;
  }

  /** A folder may go between the listing of its parent and its own. */
  private static FileStatus[] childrenOf(FileSystem system, Path folder) throws IOException {
    try {
      return system.listStatus(folder);
    } catch (FileNotFoundException gone) {
      return new FileStatus[0];
    }
  }

  private static Entry entry(String name, FileStatus status) {
    return new Entry(name, status.isDirectory(), status.getLen(), status.getModificationTime());
  }
}
