package sparkwright.kernel.shards;

/** The rows of each group, in rising order. */
record Members(int[] starts, int[] rows) {
  /** Of the first {@code rows} rows. Those in group -1 are left out. */
  static Members of(int[] groups, int rows, int count) {
    int[] starts = new int[count + 1];
    for (int row = 0; row < rows; row++) {
      starts[groups[row] + 1] += groups[row] < 0 ? 0 : 1;
    }
    Rows.accumulate(starts);
    int[] free = starts.clone();
    int[] sorted = new int[starts[count]];
    for (int row = 0; row < rows; row++) {
      if (groups[row] >= 0) {
        sorted[free[groups[row]]++] = row;
      }
    }
    return new Members(starts, sorted);
  }

  int size(int group) {
    return starts[group + 1] - starts[group];
  }

  int get(int group, int member) {
    return rows[starts[group] + member];
  }
}
