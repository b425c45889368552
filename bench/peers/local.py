"""The single-machine peers. Each one's time includes reading its input."""

import time

import faiss
import numpy as np
import pyarrow.parquet as pq
from kmodes.kprototypes import KPrototypes
from sklearn.cluster import KMeans, SpectralClustering
from sklearn.metrics import normalized_mutual_info_score, pairwise_distances_argmin_min

import datasets


def read(path, prefix):
    table = pq.read_table(path)
    names = [name for name in table.column_names if name.startswith(prefix)]
    return np.column_stack([table[name].to_numpy() for name in names])


def cost_of(rows, centres):
    return float((pairwise_distances_argmin_min(rows, centres)[1] ** 2).sum())


def true_cost(path, k, width, reach, **_):
    return {"cost": cost_of(read(path, "x"), datasets.true_centres(k, width, reach))}


def scikit_kmeans(path, k, seed):
    return {"cost": KMeans(k, random_state=seed).fit(read(path, "x")).inertia_}


def faiss_kmeans(path, k, seed):
    """By default faiss trains on 256 rows a centre, as floats. Its cost is worked out untimed."""
    started = time.perf_counter()
    rows = read(path, "x")
    model = faiss.Kmeans(rows.shape[1], k, seed=seed)
    model.train(rows.astype(np.float32))
    seconds = time.perf_counter() - started
    return {"seconds": seconds, "cost": cost_of(rows, model.centroids.astype(float))}


def kmodes(path, k, gamma, starts, seed, rows=None):
    numbers = read(path, "x")
    table = np.hstack([numbers.astype(object), read(path, "c")])[:rows]
    categorical = list(range(numbers.shape[1], table.shape[1]))
    model = KPrototypes(k, gamma=gamma, n_init=starts, random_state=seed)
    return {"cost": model.fit(table, categorical=categorical).cost_}


def scikit_spectral(path, k, solver, seed):
    table = pq.read_table(path)
    rows = np.stack(table["pixels"].to_numpy())
    model = SpectralClustering(
        k, affinity="nearest_neighbors", eigen_solver=solver, random_state=seed
    )
    found = model.fit_predict(rows)
    labels = table["label"].to_numpy()
    return {"nmi": normalized_mutual_info_score(labels, found, average_method="geometric")}
