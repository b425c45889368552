/** Nodes that are joined into sets, each named by its lowest node. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = new Int32Array(size).map((_, node) => node);
  }

  join(left: number, right: number): void {
    const leftRoot = this.find(left);
    const rightRoot = this.find(right);
    if (leftRoot < rightRoot) this.parents[rightRoot] = leftRoot;
    else this.parents[leftRoot] = rightRoot;
  }

  /** Each node's set. */
  names(): Int32Array {
    return this.parents.map((_, node) => this.find(node));
  }

  private find(start: number): number {
    const { parents } = this;
    let node = start;
    while (parents[node] !== node) {
      parents[node] = parents[parents[node]];
      node = parents[node];
    }
    return node;
  }
}
