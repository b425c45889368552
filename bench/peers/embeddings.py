"""Peers on embeddings, each run as a new process: embeddings.py NAME ARGUMENTS_AS_JSON.

A peer's seconds run from its imports until every row has a cluster. Its cost, the sum of
1 - cosine to the nearest centre, is worked out afterwards and in the same way for all.
"""

import time

STARTED = time.perf_counter()

import json
import os
import sys
import threading

import numpy as np
import pyarrow.parquet as pq

ITERATIONS = 25


def read(path):
    column = pq.read_table(path, columns=["embedding"])["embedding"].combine_chunks()
    return np.require(column.flatten().to_numpy().reshape(len(column), -1), np.float32, "CW")


def measured(rows, centres):
    seconds = time.perf_counter() - STARTED
    centres = centres / np.linalg.norm(centres, axis=1, keepdims=True)
    parts = (rows[first : first + 1024] for first in range(0, len(rows), 1024))
    cost = sum((1 - (part @ centres.T).max(axis=1)).sum(dtype=float) for part in parts)
    return {"seconds": seconds, "cost": cost}


def faiss_kmeans(path, k, seed):
    import faiss

    rows = read(path)
    model = faiss.Kmeans(rows.shape[1], k, niter=ITERATIONS, spherical=True, seed=seed)
    model.train(rows)
    model.index.search(rows, 1)
    return measured(rows, model.centroids)


def super_kmeans(path, k, seed, thorough):
    """By default it fits in two levels. To be thorough is to make faiss's iterations on every row."""
    from superkmeans import SuperKMeans

    rows = read(path)
    flat = {"hierarchical": False, "iters": ITERATIONS, "sampling_fraction": 1.0}
    model = SuperKMeans(k, rows.shape[1], seed=seed, angular=True, **(flat if thorough else {}))
    centres = model.train(rows)
    model.assign_training_points(rows, centres)
    return measured(rows, centres)


def mllib_kmeans(path, k, seed, out, limit, hashed=False):
    """Gives up after `limit` seconds, and then has no cost."""
    from pyspark.ml.clustering import KMeans
    from pyspark.ml.functions import array_to_vector

    from spark import session

    threading.Timer(limit, finish, [{"seconds": limit}]).start()
    rows = session.read.parquet(path)
    if not hashed:
        rows = rows.select(array_to_vector("embedding").alias("embedding"))
    model = KMeans(featuresCol="embedding", k=k, seed=seed, distanceMeasure="cosine").fit(rows)
    model.transform(rows).select("prediction").write.parquet(out, mode="overwrite")
    return {"seconds": time.perf_counter() - STARTED, "cost": model.summary.trainingCost}


def finish(figures):
    print(json.dumps(figures), flush=True)
    # PySpark's clean-up of its models can hang at exit.
    os._exit(0)


if __name__ == "__main__":
    finish(globals()[sys.argv[1]](**json.loads(sys.argv[2])))
