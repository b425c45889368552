package sparkwright.kernel.centroids;

/** A row's cluster, and its cost to that cluster's centre. */
public record Match(int cluster, double cost) {}
