"""pynndescent's graph, clustered by scikit-learn. The time includes reading the input."""

import time
import warnings

import numpy as np
import pyarrow.parquet as pq
from pynndescent import NNDescent
from scipy.sparse import csr_matrix
from sklearn.cluster import SpectralClustering
from sklearn.metrics import adjusted_rand_score, normalized_mutual_info_score


def spectral(path, k, neighbours, solver, seed):
    started = time.perf_counter()
    table = pq.read_table(path)
    if "pixels" in table.column_names:
        points = np.stack(table["pixels"].to_numpy())
    else:
        points = table.drop_columns("label").to_pandas().to_numpy(np.float32)
    # A row's list begins with the row itself.
    lists = NNDescent(points, n_neighbors=neighbours + 1, random_state=seed).neighbor_graph[0]
    searched = time.perf_counter()

    starts = np.arange(0, lists.size + 1, neighbours + 1, dtype=np.int32)
    chosen = csr_matrix((np.ones(lists.size), lists.ravel(), starts), shape=(len(points),) * 2)
    model = SpectralClustering(k, affinity="precomputed", eigen_solver=solver, random_state=seed)
    with warnings.catch_warnings(action="ignore"):
        found = model.fit_predict((chosen + chosen.T) / 2)
    labels = table["label"].to_numpy()
    return {
        "seconds": time.perf_counter() - started,
        "seconds of search": searched - started,
        "ari": adjusted_rand_score(labels, found),
        "nmi": normalized_mutual_info_score(labels, found, average_method="geometric"),
    }
