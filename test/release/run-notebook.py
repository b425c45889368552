"""Runs a notebook's cells on its kernel, and prints their outputs as JSON.

Deno's kernel may report a cell as done before it has sent the cell's result, and nbconvert then
drops that result. Outputs do keep their order, so this reads on until a last one of its own.
"""

import json
import sys

from jupyter_client.manager import run_kernel

END = "the end of the notebook"
OUTPUTS = {"stream", "execute_result", "display_data", "error"}
TIMEOUT_SECONDS = 300

with open(sys.argv[1], encoding="utf-8") as file:
    notebook = json.load(file)
cells = ["".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "code"]

outputs = []
with run_kernel(kernel_name=notebook["metadata"]["kernelspec"]["name"]) as kernel:
    for code in [*cells, json.dumps(END)]:
        reply = kernel.execute(code, reply=True, timeout=TIMEOUT_SECONDS)["content"]
        if reply["status"] != "ok":
            sys.exit(f"This cell failed:\n{code}\n\n{json.dumps(reply, indent=2)}")
    while not outputs or END not in json.dumps(outputs[-1]):
        message = kernel.get_iopub_msg(timeout=TIMEOUT_SECONDS)
        if message["msg_type"] in OUTPUTS:
            outputs.append({"output_type": message["msg_type"], **message["content"]})

print(json.dumps(outputs[:-1]))
