"""PySpark's Connect client and MLlib, on the same server as Sparkwright."""

import os
import time

from pyspark.ml.clustering import KMeans, PowerIterationClustering
from pyspark.ml.feature import VectorAssembler
from pyspark.sql import SparkSession

# PySpark sends a token without TLS only to a host of this name.
remote = os.environ["SPARK_REMOTE"].replace("127.0.0.1", "localhost")
session = SparkSession.builder.remote(remote).getOrCreate()
cached = None
fitted = None


def vectors(path):
    frame = session.read.parquet(path)
    assembler = VectorAssembler(inputCols=frame.columns, outputCol="features")
    return assembler.transform(frame).select("features")


def collect(query, times):
    for _ in range(times):
        session.sql(query).collect()


def kmeans(path, k, seed):
    summary = KMeans(k=k, seed=seed).fit(vectors(path)).summary
    return {"cost": summary.trainingCost, "iterations": summary.numIter}


def cache(path):
    global cached
    cached = vectors(path).persist()
    cached.count()


def uncache():
    cached.unpersist(blocking=True)


def one_pass(k, passes):
    """MLlib cannot run a pass by itself, so this is what each further iteration adds to a fit."""

    def fit(iterations):
        started = time.perf_counter()
        model = KMeans(k=k, initMode="random", tol=0, maxIter=iterations, seed=1).fit(cached)
        return time.perf_counter() - started, model.summary.numIter

    (short, few), (long, many) = fit(1), fit(1 + passes)
    return {"seconds": (long - short) / (many - few)}


def power_iteration(edges, k):
    method = PowerIterationClustering(k=k, weightCol="weight")
    rows = method.assignClusters(session.read.parquet(edges)).collect()
    return {"clusters": [[row.id, row.cluster] for row in rows]}


def fit_pipeline(path, k):
    global fitted
    frame = session.read.parquet(path)
    assembler = VectorAssembler(inputCols=frame.columns, outputCol="features")
    fitted = frame.schema, assembler, KMeans(k=k, seed=1).fit(assembler.transform(frame))


def score_stream(path, files, format, output, checkpoint):
    """Writes the input's columns and the cluster. Sparkwright also writes the distance."""
    schema, assembler, model = fitted
    rows = session.readStream.schema(schema).option("maxFilesPerTrigger", files).parquet(path)
    scored = model.transform(assembler.transform(rows)).drop("features")
    writer = scored.writeStream.format(format).option("checkpointLocation", checkpoint)
    writer.trigger(availableNow=True).start(output).awaitTermination()
