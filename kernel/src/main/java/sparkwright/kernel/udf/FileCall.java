package sparkwright.kernel.udf;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.apache.spark.sql.api.java.UDF2;
import scala.collection.Seq;
import scala.jdk.javaapi.CollectionConverters;
import sparkwright.kernel.files.HadoopFiles;
import sparkwright.kernel.files.Moves;
import sparkwright.kernel.files.SparkInternals;

/**
 * One file operation, for {@code cluster-files.ts}. It is called on a local row, which Spark's
 * optimiser evaluates on the driver, with no job. The answer opens with an error's text, or with an
 * empty string and then the results.
 */
@SuppressWarnings("serial")
public final class FileCall implements UDF2<String, Seq<String>, String[]> {
  @Override
  public String[] call(String operation, Seq<String> arguments) {
    List<String> answer = new ArrayList<>(List.of(""));
    try {
      HadoopFiles files = new HadoopFiles(SparkInternals.hadoopConfiguration());
      run(files, operation, CollectionConverters.asJava(arguments), answer);
      return answer.toArray(String[]::new);
    } catch (Exception failure) {
      Throwable cause = failure;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      return new String[] {cause.getClass().getSimpleName() + ": " + cause.getMessage()};
    }
  }

  private static void run(HadoopFiles files, String operation, List<String> args, List<String> out)
      throws Exception {
    switch (operation) {
      case "resolve" -> {
        for (String path : args) {
          out.add(files.resolve(path));
        }
      }
      case "list" -> {
        int depth = Integer.parseInt(args.get(1));
        for (var entry : files.list(args.get(0), depth, Integer.parseInt(args.get(2)))) {
          out.add(entry.name());
          out.add(entry.isFolder() ? "" : Long.toString(entry.size()));
          out.add(Long.toString(entry.modifiedMs()));
        }
      }
      case "read" -> {
        int mostBytes = Integer.parseInt(args.get(0));
        for (String path : rest(args, 1)) {
          out.add(Base64.getEncoder().encodeToString(files.read(path, mostBytes)));
        }
      }
      case "exists" -> out.add(Boolean.toString(files.exists(args.get(0))));
      case "digest" -> out.add(files.digest(args.get(0), Long.parseLong(args.get(1))));
      case "write" -> files.write(args.get(0), args.get(1));
      case "move" -> Moves.run(files, rest(args, 2), args.get(0), Long.parseLong(args.get(1)));
      case "remove" -> {
        for (String path : rest(args, 1)) {
          files.remove(path, Boolean.parseBoolean(args.get(0)));
        }
      }
      case "copyAccess" -> files.copyAccess(args.get(0), rest(args, 1));
      case "locationsOf" -> out.addAll(SparkInternals.locationsOf(args.get(0)));
      default -> throw new IllegalArgumentException(operation);
    }
  }

  private static List<String> rest(List<String> args, int from) {
    return args.subList(from, args.size());
  }
}
