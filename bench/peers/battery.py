"""Scores clusterings of the battery's sets, and runs the peers on them."""

import numpy as np
import pandas as pd
from genieclust import Genie
from sklearn.cluster import HDBSCAN
from sklearn.metrics import adjusted_rand_score


def describe(path):
    table = pd.read_csv(path)
    features = table.filter(regex="^x")
    k = int(table["label0"].max())
    return {"columns": list(features), "rows": features.to_numpy(float).tolist(), "k": k}


def score(path, clusters):
    """Against the accepted partition that matches best, without its noise rows, which have 0."""
    partitions = pd.read_csv(path).filter(regex="^label").to_numpy().T
    found = np.array(clusters)
    return {"ari": max(adjusted_rand_score(own[own > 0], found[own > 0]) for own in partitions)}


def hdbscan(path):
    return score(path, HDBSCAN().fit_predict(np.array(describe(path)["rows"])))


def genie(path):
    data = describe(path)
    return score(path, Genie(n_clusters=data["k"]).fit_predict(np.array(data["rows"])))
