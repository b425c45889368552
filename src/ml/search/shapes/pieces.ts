import { range } from "../../numeric/arrays.js";
import type { NeighbourLists } from "../../numeric/neighbours.js";

/** Stands for the reach of a row whose neighbours all coincide with it. */
const LEAST_REACH = 1e-12;

/** Neighbouring rows that have been joined. An edge weighs more the denser the rows are there. */
export class Piece {
  /** Empty once another piece has taken them. */
  rows: number[];
  /** The weight of the edges to each piece that it borders on. */
  readonly ties = new Map<Piece, number>();
  /** The heaviest border inside it, which stands for its thickest cross-section. */
  girth = 0;
  /** The weight of all its rows' edges, and the same without regard to density. */
  volume = 0;
  edges = 0;

  private constructor(row: number) {
    this.rows = [row];
  }

  /** A piece for each row, tied to that many of its nearest. */
  static ofRows({ count, length, nodes, costs }: NeighbourLists, neighbours: number): Piece[] {
    const pieces = range(count).map((row) => new Piece(row));
    const reaches = pieces.map((_, row) =>
      Math.max(LEAST_REACH, Math.sqrt(costs[row * length + neighbours - 1])),
    );
    pieces.forEach((own, row) => {
      for (let entry = row * length; entry < row * length + neighbours; entry++) {
        const [other, reach] = [pieces[nodes[entry]], reaches[nodes[entry]]];
        const edge = Math.exp(-costs[entry] / (reaches[row] * reach));
        const weight = edge / Math.max(reaches[row], reach) ** 2;
        own.#tie(other, weight);
        own.volume += weight;
        other.volume += weight;
        own.edges += edge;
        other.edges += edge;
      }
    });
    return pieces;
  }

  /** The weight of a border, as a share of the smaller of the two girths beside it. */
  thickness(other: Piece): number {
    return (this.ties.get(other) ?? 0) / Math.min(this.girth, other.girth);
  }

  /** The neighbour with the highest score above 0. */
  bestNeighbour(scoreOf: (other: Piece, tie: number) => number): Piece | undefined {
    let [best, highest]: [Piece | undefined, number] = [undefined, 0];
    this.ties.forEach((tie, other) => {
      const score = scoreOf(other, tie);
      if (score > highest) [best, highest] = [other, score];
    });
    return best;
  }

  take(other: Piece): void {
    this.girth = Math.max(this.girth, other.girth, this.ties.get(other) ?? 0);
    this.volume += other.volume;
    this.edges += other.edges;
    [this.rows, other.rows] = [this.rows.concat(other.rows), []];
    other.ties.forEach((tie, third) => {
      third.ties.delete(other);
      if (third !== this) this.#tie(third, tie);
    });
  }

  #tie(other: Piece, weight: number): void {
    const total = (this.ties.get(other) ?? 0) + weight;
    this.ties.set(other, total);
    other.ties.set(this, total);
  }
}

/**
 * Joins neighbours that `mayJoin`, until none is left. Two join when each is the other's closest
 * for its size (Bonald and others, 2018), so all grow at one pace, and a girth is a whole
 * cross-section.
 */
export function grow(start: readonly Piece[], mayJoin: (a: Piece, b: Piece) => boolean): Piece[] {
  let pieces = [...start];
  for (let before = Infinity; pieces.length < before;) {
    before = pieces.length;
    const closest = (own: Piece): Piece | undefined =>
      own.bestNeighbour((other, tie) => (mayJoin(own, other) ? tie / other.volume : 0));
    const partners = new Map(pieces.map((own) => [own, closest(own)]));
    for (const [own, other] of partners) {
      if (other && own.rows.length > 0 && partners.get(other) === own) own.take(other);
    }
    pieces = pieces.filter(({ rows }) => rows.length > 0);
  }
  return pieces;
}
