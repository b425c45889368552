"""Peers on embeddings, each run as a new process: embeddings.py NAME ARGUMENTS_AS_JSON.

A peer's seconds run from its imports until every row has a cluster. Its cost, the sum of
1 - cosine to the nearest centre, is worked out afterwards and in the same way for all.
"""

import time

STARTED = time.perf_counter()

import json
import sys

import numpy as np
import pyarrow.parquet as pq

ITERATIONS = 25


def read(path):
    column = pq.read_table(path, columns=["embedding"])["embedding"].combine_chunks()
    return np.require(column.flatten().to_numpy().reshape(len(column), -1), np.float32, "CW")


def measured(rows, centres):
    seconds = time.perf_counter() - STARTED
    centres = centres / np.linalg.norm(centres, axis=1, keepdims=True)
    parts = (rows[first : first + 4096] for first in range(0, len(rows), 4096))
    cost = sum((1 - (part @ centres.T).max(axis=1)).sum(dtype=float) for part in parts)
    return {"seconds": seconds, "cost": cost}


def faiss_kmeans(path, k, seed):
    import faiss

    rows = read(path)
    model = faiss.Kmeans(rows.shape[1], k, niter=ITERATIONS, spherical=True, seed=seed)
    model.train(rows)
    model.index.search(rows, 1)
    return measured(rows, model.centroids)


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](**json.loads(sys.argv[2]))), flush=True)
