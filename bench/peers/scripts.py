"""What a user would write in Python, each run as a new process: scripts.py NAME ARGUMENTS_AS_JSON.

Each imports only what it needs, since its time includes its imports.
"""

import json
import os
import resource
import signal
import sys
import time
import warnings


def pandas_kmeans(path, k, seed, out):
    import pandas as pd
    from sklearn.cluster import KMeans

    frame = pd.read_csv(path) if path.endswith(".csv") else pd.read_parquet(path)
    frame["cluster"] = KMeans(k, random_state=seed).fit_predict(frame)
    frame.to_csv(out, index=False)


def mllib_kmeans(path, k, seed, out=None, out_format="csv"):
    from pyspark.ml.clustering import KMeans
    from pyspark.ml.feature import VectorAssembler

    from spark import session

    if path.endswith(".csv"):
        frame = session.read.csv(path, header=True, inferSchema=True)
    else:
        frame = session.read.parquet(path)
    rows = VectorAssembler(inputCols=frame.columns, outputCol="features").transform(frame)
    model = KMeans(k=k, seed=seed).fit(rows)
    if out:
        labelled = model.transform(rows).drop("features")
        labelled.write.save(out, format=out_format, header=True, mode="overwrite")
    return {"cost": model.summary.trainingCost}


def scikit_spectral(path, k, seed):
    import pandas as pd
    from sklearn.cluster import SpectralClustering
    from sklearn.metrics import normalized_mutual_info_score

    frame = pd.read_parquet(path)
    labels = frame.pop("label")
    found = SpectralClustering(k, affinity="nearest_neighbors", random_state=seed).fit_predict(frame)
    return {"nmi": normalized_mutual_info_score(labels, found, average_method="geometric")}


def descent_spectral(seconds, **arguments):
    """Runs twice, as numba compiles the search in the first. An alarm ends a run that is too long."""
    started = time.perf_counter()
    signal.alarm(seconds)
    from descent import spectral

    spectral(**arguments)
    first = time.perf_counter() - started
    signal.alarm(seconds)
    again = spectral(**arguments)
    return {**again, "seconds": first, "seconds once compiled": again["seconds"]}


def kmodes(path, k, gamma, seed):
    """A good start converges within 8 iterations. A poor one is stopped there, or it would take 100."""
    import pandas as pd
    from joblib.externals.loky import get_reusable_executor
    from kmodes.kprototypes import KPrototypes

    frame = pd.read_parquet(path)
    categorical = [index for index, name in enumerate(frame) if name.startswith("c")]
    model = KPrototypes(k, gamma=gamma, n_init=4, max_iter=8, n_jobs=-1, random_state=seed)
    cost = model.fit(frame, categorical=categorical).cost_
    # Idle workers would hold the output open for five minutes, and that would be timed.
    get_reusable_executor().shutdown(kill_workers=True)
    return {"cost": cost}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    figures = globals()[sys.argv[1]](**json.loads(sys.argv[2])) or {}
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(json.dumps({**figures, "client MB": megabytes}), flush=True)
    # PySpark's clean-up of its models can hang at exit.
    os._exit(0)
