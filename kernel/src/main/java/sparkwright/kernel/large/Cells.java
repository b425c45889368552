package sparkwright.kernel.large;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import sparkwright.kernel.blocks.Hashing;
import sparkwright.kernel.loops.DotLoops;
import sparkwright.kernel.wire.Wire;

/**
 * Seeding, in two stages. A cell is the rows that are nearest to one coarse centre. Some of them are
 * dealt to one task, which clusters them by itself.
 */
public final class Cells {
  private Cells() {}

  /** A task sends its rows on whenever it holds this many values. */
  private static final int VALUES_HELD = 1 << 21;

  /** A distinct row is drawn with its cell's chance, by a hash of its values. */
  public record Deal(Centres centres, double[] chances, long seed) {}

  /** Each cell gets at most its number of {@code leaves} as centres. */
  public record FitCells(int width, int[] leaves, int iterations, long seed) {}

  /** A cell's centres with their rows' weights, and the merges of those that {@link Ward} makes. */
  public record CellTree(
      float[] centres, double[] weights, int[] from, int[] into, double[] costs) {}

  private record Row(float[] values, double weight, double copies) {}

  public static Iterator<Piece> deal(Deal request, Iterator<Piece> blocks) {
    Search search = request.centres.newSearch();
    Batch batch = new Batch(request.centres.space(), search.batch);
    int width = request.centres.width();
    return Piece.inBatches(
        () -> {
          if (!blocks.hasNext()) {
            return null;
          }
          TreeMap<Integer, List<Row>> cells = new TreeMap<>();
          while (blocks.hasNext()
              && cells.values().stream().mapToLong(List::size).sum() * width < VALUES_HELD) {
            batch.forEach(blocks.next().data(), () -> draw(request, batch, search, cells));
          }
          return cells.entrySet().stream()
              .map(cell -> Piece.of(cell.getKey(), joined(cell.getValue(), width)))
              .toList();
        });
  }

  private static void draw(
      Deal request, Batch batch, Search search, TreeMap<Integer, List<Row>> cells) {
    if (request.chances.length > 1) {
      search.run(batch.rows, batch.count);
    }
    for (int row = 0; row < batch.count; row++) {
      int cell = search.labels[row];
      double[] values = batch.rows[row];
      double draw = (Hashing.of(request.seed, values, 0, values.length) >>> 11) * 0x1p-53;
      if (draw < request.chances[cell] && batch.weights[row] > 0) {
        float[] floats = new float[values.length];
        for (int column = 0; column < floats.length; column++) {
          floats[column] = (float) values[column];
        }
        cells
            .computeIfAbsent(cell, key -> new ArrayList<>())
            .add(new Row(floats, batch.weights[row], batch.copies[row]));
      }
    }
  }

  private static Batch.Drawn joined(List<Row> rows, int width) {
    float[] values = new float[rows.size() * width];
    for (int row = 0; row < rows.size(); row++) {
      System.arraycopy(rows.get(row).values, 0, values, row * width, width);
    }
    return new Batch.Drawn(
        rows.stream().mapToDouble(Row::weight).toArray(),
        rows.stream().mapToDouble(Row::copies).toArray(),
        values);
  }

  /** The pieces come cell by cell, so a task holds one cell at a time. */
  public static Iterator<Piece> fit(FitCells request, Iterator<Piece> pieces) {
    List<Piece> trees = new ArrayList<>();
    Piece piece = pieces.hasNext() ? pieces.next() : null;
    while (piece != null) {
      int cell = (int) piece.key();
      List<Row> rows = new ArrayList<>();
      for (; piece != null && piece.key() == cell; piece = pieces.hasNext() ? pieces.next() : null) {
        split(Wire.read(piece.data(), Batch.Drawn.class), request.width, rows);
      }
      trees.add(Piece.of(cell, fitCell(request, cell, rows)));
    }
    return trees.iterator();
  }

  private static void split(Batch.Drawn drawn, int width, List<Row> rows) {
    for (int row = 0; row < drawn.weights().length; row++) {
      float[] values = new float[DotLoops.padded(width + 1)];
      System.arraycopy(drawn.values(), row * width, values, 0, width);
      values[width] = 1;
      rows.add(new Row(values, drawn.weights()[row], drawn.copies()[row]));
    }
  }

  private static CellTree fitCell(FitCells request, int cell, List<Row> rows) {
    int width = request.width;
    // The order in which rows arrive depends on the cluster, and this one does not.
    rows.sort(Comparator.comparing(Row::values, Arrays::compare).thenComparingDouble(Row::weight));
    float[][] values = rows.stream().map(Row::values).toArray(float[][]::new);
    // Dot products lose less to rounding near 0.
    float[] origin = Arrays.copyOf(values[values.length / 2], width);
    for (float[] row : values) {
      for (int column = 0; column < width; column++) {
        row[column] -= origin[column];
      }
    }
    CellFit fit = new CellFit(values, rows.stream().mapToDouble(Row::weight).toArray(), width);
    fit.run(request.leaves[cell], request.iterations, new SplittableRandom(request.seed + cell));

    Ward ward = new Ward(fit.centres, fit.centreWeights);
    float[] centres = new float[fit.centres.length * width];
    for (int at = 0; at < centres.length; at++) {
      centres[at] = fit.centres[at / width][at % width] + origin[at % width];
    }
    return new CellTree(centres, fit.centreWeights, ward.from, ward.into, ward.costs);
  }
}
