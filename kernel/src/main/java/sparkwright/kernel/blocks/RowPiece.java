package sparkwright.kernel.blocks;

import java.nio.DoubleBuffer;

/**
 * Some raw rows of one block, on their way to the task that packs it.
 *
 * @param values the rows, one after another
 * @param weights the weight of one copy of each row, or none if all are 1
 * @param copies how often each row occurs, or none if each does once
 */
public record RowPiece(int block, DoubleBuffer values, double[] weights, double[] copies) {}
