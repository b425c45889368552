package sparkwright.kernel.blocks;

/**
 * Some raw rows of one block, on their way to the task that packs it.
 *
 * @param values the rows, one after another
 * @param weights the weight of one copy of each row, or none if all are 1
 * @param copies how often each row occurs, or none if each does once
 */
public record RowPiece(int block, Values values, double[] weights, double[] copies) {}
