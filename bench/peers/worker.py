"""Answers one JSON request a line, so that the peers stay warm between rounds."""

import importlib
import json
import os
import sys
import time
import warnings

warnings.simplefilter("ignore")

for line in sys.stdin:
    request = json.loads(line)
    module, name = request["call"].split(".")
    function = getattr(importlib.import_module(module), name)
    started = time.perf_counter()
    result = function(**request["arguments"]) or {}
    # A function that does untimed work as well reports its own seconds.
    print(json.dumps({"seconds": time.perf_counter() - started, **result}), flush=True)

# PySpark's clean-up of its models can hang at exit, and the server drops them anyway.
os._exit(0)
