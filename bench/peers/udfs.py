"""PySpark's functions, on the cluster that the suite `udf` starts."""

import re

import numpy
import pandas
from pyspark.sql import SparkSession, functions

session = None


def connect(remote):
    global session
    session = SparkSession.builder.remote(remote).create()


def stop():
    session.stop()


def total(query, function, aggregate):
    frame = session.sql(query)
    return {"total": frame.select(function(*frame.columns).alias("y")).selectExpr(aggregate).first()[0]}


def pattern(query, aggregate, arrow):
    domain = re.compile(r"@([a-z0-9]+)\.")

    def find(text):
        return domain.search(text).group(1)

    return total(query, functions.udf(find, "string", useArrow=arrow), aggregate)


def arithmetic(query, aggregate):
    def length(a: pandas.Series, b: pandas.Series) -> pandas.Series:
        return numpy.sqrt(a * a + b * b)

    return total(query, functions.pandas_udf(length, "double"), aggregate)
