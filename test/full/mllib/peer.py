"""Answers each line of JSON with what PySpark gives on the same server."""
import importlib
import json
import os
import sys
import traceback

import numpy
from pyspark.ml import Estimator, Pipeline, PipelineModel, stat, tuning
from pyspark.ml.evaluation import Evaluator
from pyspark.ml.linalg import Matrices, Vectors
from pyspark.ml.util import invoke_remote_attribute_relation
from pyspark.sql import DataFrame, Row, SparkSession

spark = SparkSession.builder.remote(os.environ["SPARK_REMOTE"]).getOrCreate()
spark.conf.set("spark.sql.shuffle.partitions", "1")
rows = spark.read.parquet(sys.argv[1])


def plain(value):
    if isinstance(value, DataFrame):
        return plain(value.collect())
    if isinstance(value, Row):
        return plain(value.asDict())
    if hasattr(value, "toArray"):
        return plain(value.toArray())
    if isinstance(value, (numpy.ndarray, numpy.generic)):
        return plain(value.tolist())
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, float) and not numpy.isfinite(value):
        return json.dumps(value)
    return value


def given(value):
    if value == "$rows":
        return rows
    if isinstance(value, dict) and "vector" in value:
        return Vectors.dense(value["vector"])
    if isinstance(value, dict):
        matrix = numpy.array(value["matrix"], dtype=float)
        return Matrices.dense(*matrix.shape, matrix.flatten("F"))
    return value


def class_of(name):
    family, _, name = name.partition(".")
    return getattr(importlib.import_module(f"pyspark.ml.{family}"), name)


def build(name, params):
    stage = class_of(name)()
    stage._set(**{key: given(value) for key, value in params.items()})
    return stage


def output(stage):
    if isinstance(stage, Evaluator):
        return stage.evaluate(rows)
    frame = stage.transform(rows)
    return plain(frame.drop(*rows.columns))


def member(owner, name, args):
    # PySpark has no public name for a few, so those go through its inner calls.
    found = getattr(owner, name, None)
    if found is None and name.endswith("DF"):
        return invoke_remote_attribute_relation(owner, name)
    if found is None:
        return owner._call_java(name, *map(given, args))
    return found(*map(given, args)) if callable(found) and not isinstance(found, DataFrame) else found


def members(owner, calls):
    answers = {}
    for name, call in calls.items():
        found = member(owner, name, call["args"])
        if "members" in call:
            answers[name] = [members(one, call["members"]) for one in found] if isinstance(found, list) else members(found, call["members"])
        else:
            answers[name] = plain(found)
    return answers


def run(name, uid, params, calls, ours, theirs):
    # A tree's text has its uid.
    stage = build(name, params)._resetUid(uid)
    answer = {"params": sorted(param.name for param in stage.params)}
    if isinstance(stage, Evaluator):
        answer["isLargerBetter"] = stage.isLargerBetter()
    if isinstance(stage, Estimator):
        stage = stage.fit(rows)
    answer.update(output=output(stage), members=members(stage, calls))
    answer["loaded"] = output(type(stage).load(ours))
    stage.save(theirs)
    return answer


def search(name, stages, grid, evaluator, params, ours, theirs):
    built = [build(*stage) for stage in stages]
    builder = tuning.ParamGridBuilder()
    for index, param, values in grid:
        builder.addGrid(built[index].getParam(param), values)
    validator = getattr(tuning, name)(
        estimator=Pipeline(stages=built), estimatorParamMaps=builder.build(), evaluator=build(*evaluator), **params
    )
    model = validator.fit(rows)
    model.save(f"{theirs}/model")
    model.bestModel.save(f"{theirs}/best")
    validator.save(f"{theirs}/search")
    validator.getEstimator().save(f"{theirs}/pipeline")
    loaded = type(model).load(f"{ours}/model")

    def metrics(of):
        return plain([of.avgMetrics, of.stdMetrics] if name == "CrossValidator" else [of.validationMetrics])

    def values(of):
        return [list(setting.values()) for setting in of.getEstimatorParamMaps()]

    return {
        "metrics": [metrics(model), metrics(loaded)],
        "outputs": [output(one) for one in (model, loaded, PipelineModel.load(f"{ours}/best"))],
        "unfitted": output(Pipeline.load(f"{ours}/pipeline").fit(rows)),
        "grids": [values(loaded), values(type(validator).load(f"{ours}/search"))],
    }


def helpers():
    return plain({
        "corr": stat.Correlation.corr(rows, "features", "spearman").first()[0],
        "chi": stat.ChiSquareTest.test(rows, "counts", "label").first(),
        "ks": stat.KolmogorovSmirnovTest.test(rows, "x", "norm", 1.0, 2.0).first(),
        "graph": build("clustering.PowerIterationClustering", {"srcCol": "id", "dstCol": "user", "initMode": "degree", "maxIter": 2})
        .assignClusters(rows).orderBy("id"),
        "patterns": build("fpm.PrefixSpan", {"minSupport": 0.4, "maxPatternLength": 2}).findFrequentSequentialPatterns(rows),
    })


for line in sys.stdin:
    request = json.loads(line)
    try:
        reply = json.dumps({"answer": globals()[request.pop("call")](**request)})
    except Exception:
        reply = json.dumps({"error": traceback.format_exc()[:3000]})
    print(reply, flush=True)
