package sparkwright.kernel.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import sparkwright.kernel.blocks.Hashing;
import sparkwright.kernel.large.Piece;
import sparkwright.kernel.wire.Wire;

/**
 * Scaled rows, one after another: row r lies from {@code starts[r]} up to {@code starts[r + 1]}.
 * They are packed where they are read, as nothing that a pass works out depends on their order.
 */
public record SparseBlock(
    Survey survey, int[] starts, int[] slots, double[] values, double[] weights) {

  /** A block ends once it has this many {@code values}, where each row counts as one more. */
  public record PackSparse(SparseRow.Reading reading, int values) {}

  public record SurveySparse() {}

  /** Counts of some rows, their greatest weight and squared length, and any wrong length. */
  public record Survey(
      double rows,
      double skippedRows,
      double badWeights,
      double weight,
      double squares,
      int otherLength) {
    static final Survey NONE = new Survey(0, 0, 0, 0, 0, SparseRow.ABSENT);

    static Survey of(SparseRow raw, SparseRow.Reading reading, SparseRow row) {
      if (raw.hasOtherLength(reading)) {
        return new Survey(0, 0, 0, 0, 0, raw.length());
      }
      if (!(raw.weight() >= 0 && Double.isFinite(raw.weight()))) {
        return new Survey(0, 0, 1, 0, 0, SparseRow.ABSENT);
      }
      if (row == null) {
        return new Survey(0, 1, 0, 0, 0, SparseRow.ABSENT);
      }
      double squares = SparseRow.squares(row.values(), 0, row.values().length);
      return new Survey(1, 0, 0, row.weight(), squares, SparseRow.ABSENT);
    }

    Survey plus(Survey other) {
      return new Survey(
          rows + other.rows,
          skippedRows + other.skippedRows,
          badWeights + other.badWeights,
          Math.max(weight, other.weight),
          Math.max(squares, other.squares),
          Math.max(otherLength, other.otherLength));
    }
  }

  /** From raw {@link SparseRow}s to blocks. */
  public static Iterator<Piece> pack(PackSparse request, Iterator<Piece> raws) {
    return Piece.inBatches(() -> raws.hasNext() ? List.of(Piece.of(0, next(request, raws))) : null);
  }

  private static SparseBlock next(PackSparse request, Iterator<Piece> raws) {
    List<SparseRow> rows = new ArrayList<>();
    Survey survey = Survey.NONE;
    for (int held = 0; held < request.values && raws.hasNext(); ) {
      SparseRow raw = Wire.read(raws.next().data(), SparseRow.class);
      SparseRow row = raw.read(request.reading);
      Survey own = Survey.of(raw, request.reading, row);
      survey = survey.plus(own);
      if (own.rows > 0) {
        rows.add(row);
        held += row.slots().length + 1;
      }
    }
    int[] starts = new int[rows.size() + 1];
    for (int row = 0; row < rows.size(); row++) {
      starts[row + 1] = starts[row] + rows.get(row).slots().length;
    }
    return new SparseBlock(
        survey,
        starts,
        rows.stream().flatMapToInt(row -> Arrays.stream(row.slots())).toArray(),
        rows.stream().flatMapToDouble(row -> Arrays.stream(row.values())).toArray(),
        rows.stream().mapToDouble(SparseRow::weight).toArray());
  }

  /** One survey of all a task's blocks. */
  public static Iterator<Piece> survey(Iterator<Piece> blocks) {
    Survey survey = Survey.NONE;
    while (blocks.hasNext()) {
      survey = survey.plus(Wire.read(blocks.next().data(), SparseBlock.class).survey);
    }
    return List.of(Piece.of(0, survey)).iterator();
  }

  /** Not negative, and the same for equal rows. */
  long hash(long seed, int row) {
    long hash = seed;
    for (int at = starts[row]; at < starts[row + 1]; at++) {
      hash = hash * 0x9E3779B97F4A7C15L + slots[at];
    }
    return Hashing.of(hash, values, starts[row], starts[row + 1] - starts[row]) >>> 1;
  }
}
