"""What a user would try in Python, on standardised numbers and spelt-out categories."""

import numpy as np
import pandas as pd
from genieclust import Genie
from sklearn.cluster import HDBSCAN, KMeans
from sklearn.metrics import silhouette_score
from sklearn.mixture import GaussianMixture


def prepared(names, rows):
    """Numbered columns share a unit, and so keep it."""
    table = pd.DataFrame(rows, columns=names).infer_objects()
    numbers = table.select_dtypes("number")
    numbers = numbers.fillna(numbers.mean())
    if not all(name[-1].isdigit() for name in names):
        numbers = (numbers - numbers.mean()) / numbers.std().replace(0, 1)
    spelt = [pd.get_dummies(table[name]) for name in names if name not in numbers]
    return np.hstack([part.to_numpy(float) for part in [numbers, *spelt]])


def labels(names, rows, k):
    """Each peer's clusters. Only Genie is told k. The others try up to twice that, and at least 10."""
    points = prepared(names, rows)
    most = max(10, 2 * k)
    tried = sorted({*range(2, 11), *np.geomspace(10, most, 8).round().astype(int), k})
    by_k = [KMeans(count, n_init=2, random_state=0).fit_predict(points) for count in tried]
    shape = "full" if points.shape[1] <= 20 else "diag"
    mixtures = [GaussianMixture(count, covariance_type=shape, random_state=0).fit(points) for count in tried]
    found = {
        "K-means": max(by_k, key=lambda own: silhouette_score(points, own, sample_size=1000, random_state=0)),
        "Mixture": min(mixtures, key=lambda mixture: mixture.bic(points)).predict(points),
        "HDBSCAN": HDBSCAN().fit_predict(points) + 1,
        "Genie, k given": Genie(n_clusters=k).fit_predict(points),
    }
    return {"peers": {name: own.tolist() for name, own in found.items()}}
